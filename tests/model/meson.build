# The suites that need more than those of ../meson.build.
model_test_deps = [support_dep,
  declare_dependency(link_with: model_fixtures, include_directories: private_include)]

mutations = executable('model_mutations', 'mutations.c', dependencies: model_test_deps)
seeds_env = test_env + {'ODELET_SEEDS': meson.current_source_dir() / 'seeds'}
test('mutations', mutations, env: seeds_env, suite: 'model', timeout: test_timeout)
test('model_mutations', mutations, args: '--flush-to-zero', env: seeds_env, suite: 'flushed',
  timeout: test_timeout)

if cc.get_define('__GLIBC__', prefix: '#include <locale.h>') != '' and find_program(
    'localedef', required: false).found()
  comma = custom_target(output: 'comma', command: [find_program('comma_locale.sh'), '@OUTPUT@'])
  test('locale', executable('model_locale', 'locale.c', dependencies: model_test_deps),
    env: test_env + {'LOCPATH': meson.current_build_dir()},
    depends: comma, suite: 'model', timeout: test_timeout)
endif

if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzz_model', 'fuzz_model.c', 'inside.c', include_directories: private_include,
    dependencies: [odelet_static_dep, libm], link_args: '-fsanitize=fuzzer')
endif
