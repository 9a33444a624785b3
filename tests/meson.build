check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif

# Only there to end a hang, with room for sanitizers on a busy machine.
test_timeout = 1800

suite_deps = [check_dep, get_variable('problems_dep', []),
  get_variable('odelet_static_dep', odelet_dep), libm, threads]
support_dep = declare_dependency(
  link_with: static_library('support', 'support.c', dependencies: suite_deps),
  include_directories: include_directories('.'),
  dependencies: suite_deps)

fs = import('fs')
foreach folder : ['element', 'quadrature', 'cli', 'examples', 'packaging']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
