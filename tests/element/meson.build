# These reach below the public header, so they link the static library.
foreach name : ['basis', 'control', 'limit', 'roots', 'shifted', 'tables']
  test(name, executable(name, name + '.c', include_directories: private_include,
      dependencies: support_dep),
    suite: 'element', env: test_env, timeout: test_timeout)
endforeach
