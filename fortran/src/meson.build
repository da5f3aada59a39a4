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

# In the order of use. They are compiled as one text, so that small functions are inlined across modules.
kernel = ''
foreach name : ['elementary', 'scans', 'checks', 'place', 'sky', 'lookup', 'formula', 'gradient',
                'calibrated_terms', 'calibrated', 'stages']
  kernel += fs.read('kernel' / name + '.f90')
endforeach

atmo_sources = files(run_command('sh', '-c', 'ls *.f90 */*.f90 | grep -v -e ^kernel/ -e /dispatch', check: true).stdout().split())
atmo_sources += configure_file(input: '../x86/kernel.f90.in', output: 'kernel.f90', configuration: {'KERNEL': kernel})

wider_paths = {}
if host_machine.cpu_family() == 'x86_64'
  atmo_sources += files('../x86/cpu.c', '../x86/dispatch.f90')
  wider_paths = {'avx2': ['-march=x86-64-v3'], 'avx512': ['-march=x86-64-v4']}
  if fc.get_id() == 'gcc'
    wider_paths += {'avx512': ['-march=x86-64-v4', '-mprefer-vector-width=512']}
  endif
else
  atmo_sources += files('density/dispatch.f90')
endif

atmo_modules = static_library('atmo_modules', atmo_sources, fortran_args: atmo_args, pic: true)
atmo_parts = [atmo_modules]

foreach path, flags : wider_paths
  copy = configure_file(input: '../x86/entry.f90.in', output: path + '.f90',
    configuration: {'PATH': path, 'KERNEL': kernel.replace('atmo_kernel_', 'atmo_' + path + '_')})
  atmo_parts += static_library('atmo_' + path, copy, fortran_args: atmo_args + flags, link_with: atmo_modules, pic: true)
endforeach
