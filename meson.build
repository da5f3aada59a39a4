project('pyatmo', 'c', 'fortran',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.5',
  default_options: ['buildtype=release'],
)

subdir('fortran/src')

if get_option('python')
  subdir('fortran/python')
  install_subdir('pyatmo', install_dir: python.get_install_dir(),
                 exclude_directories: ['__pycache__', '_cli/__pycache__', '_tabular/__pycache__', '_weather/__pycache__'])
  install_subdir('reference/printed', install_dir: python.get_install_dir() / 'pyatmo')
else
  subdir('fortran/legacy')
  subdir('fortran')
endif
