probe = static_library('probe', 'probe.c', dependencies: support_dep)

foreach name : ['calls', 'ends', 'honesty', 'infinite', 'inside', 'properties', 'running', 'tables',
                'vectors']
  test(name, executable(name, name + '.c', link_with: probe, dependencies: support_dep),
    suite: 'quadrature', env: test_env, timeout: test_timeout)
endforeach
