check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif

# Only there to end a hang, with room for sanitizers on a busy machine.
test_timeout = 1800

suite_deps = [check_dep, problems_dep, odelet_static_dep, libm, threads]
support_dep = declare_dependency(
  link_with: static_library('support', 'support.c', dependencies: suite_deps),
  include_directories: include_directories('.'),
  dependencies: suite_deps)

# OpenBLAS's own threads would only add noise to the sanitizers' reports.
test_env = {'OPENBLAS_NUM_THREADS': '1'}

black_box_suites = {
  'ode': ['arguments', 'batch', 'callback_faults', 'corpus', 'domain_edges', 'events', 'failures',
    'flagship', 'handlers', 'hard_inputs', 'interior', 'jacobians', 'jumps', 'kernels', 'links',
    'manufactured', 'nodes', 'open_start', 'promises', 'resume', 'rounding', 'settings',
    'singular_points', 'small_components', 'stale_jacobians', 'stiff', 'switching'],
  'threads': ['ensembles', 'threads'],
}

wrap_allocations = ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=free']
if cc.has_link_argument('-Wl,--wrap=unused_symbol')
  black_box_suites += {'memory': ['allocation']}
endif

foreach suite, names : black_box_suites
  foreach name : names
    program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: support_dep,
      link_args: suite == 'memory' ? wrap_allocations : [])
    test(name, program, suite: suite, env: test_env, timeout: test_timeout)
  endforeach
endforeach

fs = import('fs')
foreach folder : ['element', 'quadrature', 'cli', 'examples', 'packaging']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
