project('odelet', 'c',
  version: '1.0.0',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'default_library=both'])

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
threads = dependency('threads')
is_wheel = get_option('python') == 'only'
lapack = [] # the Python package borrows SciPy's
if not is_wheel
  lapack = dependency('lapack', required: false)
  lapack = lapack.found() ? lapack : cc.find_library('lapack')
endif

subdir('include')
subdir('lib')
subdir('solvers')

if get_option('python') != 'no'
  subdir('solvers/python')
endif

if not meson.is_subproject() and not is_wheel
  subdir('solvers/cli')
  subdir('solvers/fortran')
  subdir('bench/problems')
  subdir('docs/examples')
  subdir('tests')
  if get_option('bench')
    subdir('bench')
  endif
endif
