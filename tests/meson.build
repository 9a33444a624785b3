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

wrap_allocations = ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=free']
can_wrap = cc.has_link_argument('-Wl,--wrap=unused_symbol')
probe = static_library('probe', 'quadrature/probe.c', dependencies: support_dep)
model_fixtures = static_library('model_fixtures', 'model/fuzz_model.c', 'model/inside.c', 'model/loaded.c',
  include_directories: private_include, dependencies: support_dep)

# One folder for each of the library's.
check_suites = {
  'scalar': ['limit', 'roots'],
  'element': ['basis', 'saved', 'tables'],
  'kernels': ['agreement'],
  'linear': ['shifted'],
  'core': ['batch', 'callback_faults', 'control', 'failures', 'hard_inputs', 'resume', 'rounding'],
  'breaks': ['jumps', 'singular_points'],
  'ode': ['corpus', 'domain_edges', 'flagship', 'interior', 'jacobians', 'large', 'links', 'long_elements', 'manufactured',
    'nodes', 'open_start', 'patterns', 'published', 'restarts', 'rounding_in_f', 'sensitivities', 'small_components',
    'stale_jacobians', 'stiff', 'switching'],
  'quadrature': ['calls', 'ends', 'honesty', 'infinite', 'inside', 'nested', 'pauses', 'properties', 'running',
    'tables', 'vectors'],
  'events': ['handlers', 'roots'],
  'model': ['calls', 'decoding', 'faults', 'formulas', 'functions', 'lists', 'machine', 'partials',
    'promises', 'resets', 'sensitivities', 'series', 'sizes', 'statements', 'switches', 'tables',
    'threads'] + (can_wrap ? ['allocation'] : []),
  'api': ['arguments', 'ensembles', 'environment', 'error_check', 'promises', 'reentry', 'settings', 'steps',
    'threads'] + (can_wrap ? ['allocation'] : []),
}

foreach folder, names : check_suites
  foreach name : names
    program = executable(folder + '_' + name, folder / name + '.c',
      c_args: '-DRELEASED="@0@"'.format(meson.current_source_dir() / 'released'),
      include_directories: private_include,
      dependencies: support_dep,
      link_with: {'quadrature': probe, 'model': model_fixtures}.get(folder, []),
      link_args: name == 'allocation' ? wrap_allocations : [])
    suites = [folder] + (name in ['ensembles', 'threads'] ? ['threads'] : [])
    test(name, program, suite: suites, env: test_env, timeout: test_timeout)
    # As in any program that is linked with -ffast-math.
    test(folder + '_' + name, program, args: '--flush-to-zero', suite: 'flushed', env: test_env,
      timeout: test_timeout)
  endforeach
endforeach

if add_languages('cpp', required: false, native: false)
  test('exception', executable('api_exception', 'api/exception.cpp', dependencies: odelet_dep),
    suite: 'api', timeout: test_timeout)
endif

python = import('python').find_installation()
foreach folder : ['cli', 'examples', 'layout', 'model', 'packaging', 'python', 'released']
  subdir(folder)
endforeach
