project('odelet', 'c',
  version: '1.0.0',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'default_library=both'])

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
threads = dependency('threads')
lapack = dependency('lapack', required: false)
if not lapack.found()
  lapack = cc.find_library('lapack')
endif

subdir('include')
subdir('lib')
subdir('solvers')

if not meson.is_subproject()
  subdir('solvers/cli')
  subdir('solvers/fortran')
  subdir('bench/problems')
  subdir('docs/examples')
  subdir('tests')
  if get_option('bench')
    subdir('bench')
  endif
endif
