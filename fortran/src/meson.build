fc = meson.get_compiler('fortran')
fs = import('fs')

atmo_args = []
if fc.get_id() == 'gcc'
  # Local arrays must live on the stack, or two threads would share them. The rest lets the kernel's loops
  # vectorise and stay loops, and changes no value.
  atmo_args = ['-std=f2018', '-frecursive', '-fno-trapping-math', '-fno-semantic-interposition', '-finline-limit=600',
               '-fno-tree-loop-distribute-patterns']
endif

if fc.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
  atmo_args += '-mstringop-strategy=libcall'  # the inline form of a block's copy is several times slower
endif

# A parent project's build type is debug unless it says otherwise, and the kernel is of little use unoptimised.
atmo_overrides = meson.is_subproject() ? ['optimization=3'] : []
is_flang = fc.get_id() == 'llvm-flang'
if is_flang
  atmo_overrides += 'warning_level=0'  # it warns without being asked, and complains of the -Wall that meson would add
endif

# In the order of use. They are compiled as one text, so that small functions are inlined across modules.
kernel = ''
foreach name : ['elementary', 'scans', 'checks', 'place', 'sky', 'lookup', 'formula', 'gradient',
                'calibrated_terms', 'calibrated', 'stages']
  kernel += fs.read('kernel' / name + '.f90')
endforeach

atmo_sources = files(
  'atmo.f90',
  'base/calendar.f90', 'base/constants.f90', 'base/flags.f90', 'base/median.f90', 'base/status.f90',
  'decay/ballistic_fit.f90', 'decay/decay.f90', 'decay/mean_elements.f90', 'decay/orbit_average.f90',
  'decay/propagator.f90', 'decay/robust.f90',
  'density/block.f90', 'density/calibration.f90', 'density/coefficients.f90', 'density/density.f90',
  'density/geometry.f90', 'density/options.f90', 'density/points.f90', 'density/standard.f90',
  'drag/drag.f90', 'drag/drag_checks.f90', 'drag/drag_force.f90', 'drag/drag_law.f90', 'drag/drag_parts.f90',
  'drag/mesh_drag.f90', 'drag/mesh_skins.f90', 'drag/mesh_surface.f90', 'drag/ray_tree.f90', 'drag/speed_ratio.f90',
  'forecast/forecast.f90', 'forecast/forecast_daily.f90', 'forecast/forecast_extension.f90',
  'forecast/forecast_history.f90', 'forecast/forecast_options.f90', 'forecast/forecast_regression.f90',
  'forecast/forecast_solve.f90', 'forecast/forecast_weather.f90', 'forecast/mean_cycle.f90',
  'forecast/mean_cycle_table.f90', 'forecast/rd85_daily.f90', 'forecast/rd85_monthly.f90',
  'forecast/rd85_predictor.f90', 'forecast/rd85_tables.f90', 'forecast/regression_weights.f90',
  'precession/ecliptic_angles.f90', 'precession/pole_triangle.f90', 'precession/precess.f90',
  'precession/precession.f90',
  'published/published_f107.f90', 'published/published_matrices.f90', 'published/published_und.f90',
  'weather/ap_scale.f90', 'weather/celestrak.f90', 'weather/daily_table.f90', 'weather/delays.f90',
  'weather/series.f90', 'weather/weather.f90',
)
atmo_sources += configure_file(input: '../x86/kernel.f90.in', output: 'kernel.f90', configuration: {'KERNEL': kernel})

wider_paths = {}
if host_machine.cpu_family() == 'x86_64'
  atmo_sources += files('../x86/cpu.c', '../x86/dispatch.f90')
  wider_paths = {'avx2': ['-march=x86-64-v3'], 'avx512': ['-march=x86-64-v4']}
  if fc.get_id() == 'gcc'
    # Just the features that cpu.c asks for, in words that older compilers know too.
    avx2 = ['-mavx2', '-mfma', '-mbmi2']
    wider_paths = {'avx2': avx2, 'avx512': avx2 + ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw', '-mavx512cd',
                                                   '-mprefer-vector-width=512']}
  endif
else
  atmo_sources += files('density/dispatch.f90')
endif

atmo_modules = static_library('atmo_modules', atmo_sources, fortran_args: atmo_args, pic: true,
  override_options: atmo_overrides)
atmo_parts = [atmo_modules]

foreach path, flags : wider_paths
  copy = configure_file(input: '../x86/entry.f90.in', output: path + '.f90',
    configuration: {'PATH': path, 'KERNEL': kernel.replace('atmo_kernel_', 'atmo_' + path + '_')})
  atmo_parts += static_library('atmo_' + path, copy, fortran_args: atmo_args + flags, link_with: atmo_modules,
    pic: true, override_options: atmo_overrides)
endforeach
