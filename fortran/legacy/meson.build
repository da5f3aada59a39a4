# UND, F107, PERMAT and OBRMAT as external procedures. Each library holds a copy of the modules that it needs, so that
# an old program links with it alone. Each procedure has its own file, so that a program may bring its own instead.
legacy_modules = static_library('atmo_legacy_modules',
  '../src/base/constants.f90',
  '../src/base/status.f90',
  '../src/published/published_f107.f90',
  '../src/published/published_matrices.f90',
  '../src/published/published_und.f90',
  fortran_args: atmo_args,
  pic: true,
)
legacy_sources = files('f107.f90', 'obrmat.f90', 'permat.f90', 'und.f90')

libatmo_legacy = both_libraries('atmo_legacy', legacy_sources,
  fortran_args: atmo_args, link_whole: legacy_modules, install: true)

# With this flag flang warns of NUMERIC_STORAGE_SIZE wherever iso_fortran_env is in reach, though nothing uses it.
libatmo_legacy_r8 = both_libraries('atmo_legacy_r8', legacy_sources,
  fortran_args: atmo_args + ['-fdefault-real-8'], link_whole: legacy_modules, install: true,
  override_options: fc.get_id() == 'gcc' ? [] : ['werror=false'])
