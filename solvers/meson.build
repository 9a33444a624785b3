solver_sources = files(
  'control.c', 'course.c', 'diagnosis.c', 'driver.c', 'ensemble.c', 'event_scan.c', 'events.c',
  'first_step.c', 'fixed_point.c', 'jacobian.c', 'jumps.c', 'links.c', 'locate.c', 'message.c',
  'newton.c', 'noise.c', 'ode.c', 'propagate.c', 'sample.c', 'settings.c', 'signs.c', 'solve.c',
  'solver.c', 'stagnation.c', 'switching.c', 'watchdog.c', 'weights.c',
  'quadrature/approach.c', 'quadrature/breaks.c', 'quadrature/closure.c', 'quadrature/head.c',
  'quadrature/judge.c', 'quadrature/oscillation.c', 'quadrature/passes.c', 'quadrature/scheme.c',
  'quadrature/search.c', 'quadrature/trouble.c')
private_include = [lib_include, include_directories('.')]
library_needs = [lapack, libm, threads]

libodelet = both_libraries('odelet', lib_sources, solver_sources,
  c_args: lib_args,
  include_directories: [public_include, private_include],
  dependencies: library_needs,
  link_whole: kernel_libraries,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: true)

odelet_static_dep = declare_dependency(
  link_with: libodelet.get_static_lib(),
  include_directories: public_include,
  dependencies: library_needs)
odelet_dep = (get_option('default_library') == 'static' ? odelet_static_dep
  : declare_dependency(link_with: libodelet.get_shared_lib(), include_directories: public_include))
meson.override_dependency('odelet', odelet_dep)

import('pkgconfig').generate(libodelet,
  description: 'Adaptive collocation solver for initial value problems and integrals')
