fc = meson.get_compiler('fortran')

# Local arrays must live on the stack, or two threads would share them.
atmo_args = fc.get_id() == 'gcc' ? ['-std=f2018', '-frecursive'] : []

atmo_sources = files(run_command('sh', '-c', 'ls *.f90 */*.f90', check: true).stdout().split())

atmo_modules = static_library('atmo_modules', atmo_sources, fortran_args: atmo_args, pic: true)
atmo_parts = [atmo_modules]
