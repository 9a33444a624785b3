if not add_languages('fortran', required: get_option('fortran'), native: false)
  subdir_done()
endif

python = import('python').find_installation()
# A compiled module suits one compiler, so the source is installed beside it.
fortran_source = configure_file(input: ['bind.py', '../../include/odelet.h', 'odelet.f90.in'],
  output: 'odelet.f90', command: [python, '@INPUT@', '@OUTPUT@'],
  install_dir: get_option('includedir') / 'odelet')
libodelet_fortran = static_library('odelet_fortran', fortran_source, pic: true, install: true)

# Meson leaves a module in the library's private folder, and does not install it.
custom_target(output: 'odelet.mod', depends: libodelet_fortran,
  command: [python, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])',
            libodelet_fortran.full_path() + '.p' / 'odelet.mod', '@OUTPUT@'],
  install: true, install_dir: get_option('includedir') / 'odelet')

import('pkgconfig').generate(libodelet_fortran, name: 'odelet-fortran', filebase: 'odelet-fortran',
  description: 'The Fortran module of odelet', subdirs: 'odelet', requires: 'odelet')
