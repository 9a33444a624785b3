foreach name : ['ordering', 'thinning']
  test(name, executable(name, name + '.c', dependencies: [cli_parts_dep, support_dep]),
    suite: name == 'ordering' ? ['cli', 'threads'] : 'cli', timeout: test_timeout)
endforeach

run_installed = find_program('installed.sh')
meson_command = find_program('meson').full_path()
foreach name : ['columns', 'everyday', 'example_models', 'failures', 'files', 'integrate',
                'long_runs', 'output', 'plots', 'sensitivities', 'solve', 'sweeps', 'switches']
  test(name, run_installed,
    args: [name + '.sh', meson_command, meson.project_build_root(),
           get_option('prefix') / get_option('bindir'), get_option('prefix') / get_option('mandir'),
           meson.project_version()],
    depends: [odelet_cli, libodelet.get_shared_lib()],
    env: test_env,
    suite: name == 'sweeps' ? ['cli', 'threads'] : 'cli', timeout: test_timeout)
endforeach
