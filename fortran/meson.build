# The libraries for Fortran and C programs.
libatmo = both_libraries('atmo', link_whole: atmo_parts + atmo_capi, link_language: 'fortran', kwargs: library_settings)

# Meson shows a target the module files of the libraries that it names itself, hence atmo_modules.
atmo_dep = declare_dependency(link_with: [libatmo.get_static_lib(), atmo_modules], include_directories: 'capi')
meson.override_dependency('atmo', atmo_dep)
