project('consumer', 'c', 'cpp')

odelet = dependency('odelet', static: get_option('default_library') == 'static')
executable('from_c', 'consumer.c', dependencies: odelet)
executable('from_cpp', configure_file(input: 'consumer.c', output: 'consumer.cpp', copy: true),
  dependencies: odelet)
