if get_option('python') == 'no'
  subdir_done()
endif

sanitizer_runtime = ''
if get_option('b_sanitize').contains('address')
  name = cc.get_id() == 'clang' ? 'libclang_rt.asan-' + host_machine.cpu() + '.so' : 'libasan.so'
  sanitizer_runtime = run_command(cc.cmd_array(), '-print-file-name=' + name, check: true).stdout().strip()
elif get_option('b_sanitize') != 'none'
  subdir_done()
endif

# SciPy's tests add little for a sanitizer to see, and would take it many minutes.
foreach name : ['manual', 'quad', 'solve_ivp', 'sweep', 'trace'] + (sanitizer_runtime == '' ? ['scipys_own'] : [])
  test(name, find_program('pytest.sh'),
    args: [python.full_path(), meson.project_build_root() / 'solvers/python', sanitizer_runtime,
      files('test_' + name + '.py')],
    depends: python_extension, env: test_env, suite: 'python', timeout: test_timeout, priority: 1)
endforeach
