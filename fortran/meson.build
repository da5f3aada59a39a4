# The libraries for Fortran and C programs.
libatmo = static_library('atmo', link_whole: atmo_parts)
