atmo_capi = static_library('atmo_capi',
  'c_arguments.f90', 'c_decay.f90', 'c_density.f90', 'c_drag.f90', 'c_precession.f90', 'c_weather.f90', 'status_text.c',
  fortran_args: atmo_args,
  link_with: atmo_modules,
  pic: true,
  override_options: atmo_overrides,
)
