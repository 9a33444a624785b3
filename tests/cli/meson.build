loaded_dep = declare_dependency(
  link_with: static_library('loaded', 'loaded.c', 'fuzz_parser.c', dependencies: cli_core_dep),
  dependencies: cli_core_dep)

foreach name : ['decoding', 'faults', 'formulas', 'mutations', 'sizes', 'statements', 'thinning']
  test(name, executable(name, name + '.c', dependencies: [loaded_dep, support_dep]),
    suite: 'cli', timeout: test_timeout)
endforeach

run_installed = find_program('installed.sh')
meson_command = find_program('meson').full_path()
foreach name : ['everyday', 'failures', 'files', 'integrate', 'long_runs', 'plots', 'solve']
  test(name, run_installed,
    args: [name + '.sh', meson_command, meson.project_build_root(),
           get_option('prefix') / get_option('bindir'), get_option('prefix') / get_option('mandir'),
           meson.project_version()],
    depends: [odelet_cli, libodelet.get_shared_lib()],
    suite: 'cli', timeout: test_timeout)
endforeach

if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzz_parser', 'fuzz_parser.c', 'loaded.c',
    dependencies: cli_core_dep, link_args: '-fsanitize=fuzzer')
endif
