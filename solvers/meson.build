solver_sources = files(
  'core/budget.c', 'core/control.c', 'core/course.c', 'core/diagnosis.c', 'core/propagate.c',
  'core/report.c', 'core/rhs.c', 'core/stepper.c', 'core/tolerance.c', 'core/watchdog.c',
  'breaks/branches.c', 'breaks/forcing.c', 'breaks/jumps.c', 'breaks/locate.c',
  'breaks/rounding.c', 'breaks/sliding.c',
  'ode/companion.c', 'ode/costs.c', 'ode/differences.c', 'ode/edges.c', 'ode/first_step.c', 'ode/fixed_point.c',
  'ode/growth.c', 'ode/jacobian.c', 'ode/links.c', 'ode/newton.c',
  'ode/ode.c', 'ode/predictor.c', 'ode/radau_error.c', 'ode/relaxation.c',
  'ode/signs.c', 'ode/iterative.c', 'ode/products.c', 'ode/sieve.c', 'ode/systems.c',
  'ode/carry.c', 'ode/saltation.c', 'ode/sensitivity.c', 'ode/variation.c',
  'ode/stagnation.c', 'ode/switching.c',
  'ode/trajectory.c',
  'quadrature/approach.c', 'quadrature/cancellation.c', 'quadrature/ends.c',
  'quadrature/integral.c', 'quadrature/judge.c',
  'quadrature/ledger.c', 'quadrature/lookahead.c', 'quadrature/oscillation.c',
  'quadrature/overflow.c', 'quadrature/pass.c',
  'quadrature/rejection.c', 'quadrature/scheme.c', 'quadrature/search.c',
  'quadrature/singular_start.c', 'quadrature/trouble.c',
  'events/events.c', 'events/scan.c',
  'api/arguments.c', 'api/ensemble.c', 'api/run.c', 'api/settings.c', 'api/solve.c', 'api/solver.c',
  'api/parameters.c', 'api/structure.c', 'api/system.c')
subdir('model')
private_include = [lib_include, include_directories('.')]
library_needs = [lapack, amd, threads, libmvec, libm]

library_sources = [lib_sources, solver_sources, model_sources]
library_settings = {
  'c_args': lib_args,
  'include_directories': [public_include, private_include],
  'dependencies': library_needs,
  'link_whole': kernel_libraries,
  'gnu_symbol_visibility': 'hidden',
}
if is_wheel
  odelet_static_dep = declare_dependency(
    link_with: static_library('odelet', library_sources, pic: true, kwargs: library_settings),
    include_directories: public_include,
    dependencies: library_needs)
  subdir_done()
endif

libodelet = both_libraries('odelet', library_sources,
  version: meson.project_version(), install: true, kwargs: library_settings)

odelet_static_dep = declare_dependency(
  link_with: libodelet.get_static_lib(),
  include_directories: public_include,
  dependencies: library_needs)
odelet_dep = (get_option('default_library') == 'static' ? odelet_static_dep
  : declare_dependency(link_with: libodelet.get_shared_lib(), include_directories: public_include))
meson.override_dependency('odelet', odelet_dep)

# A static link needs libm after LAPACK, and pkg-config would put a required package last. So
# LAPACK's own flags are written out.
static_lapack = ['-llapack', '-lblas']
if lapack.type_name() == 'pkgconfig'
  static_lapack = run_command(find_program('pkg-config'), '--static', '--libs', 'lapack',
    check: true).stdout().split()
endif
static_needs = (static_lapack + (amd.found() ? ['-lamd', '-lsuitesparseconfig'] : []) + ['-pthread']
  + (libmvec_version > 0 ? ['-lmvec'] : []) + ['-lm'])
import('pkgconfig').generate(libodelet.get_shared_lib(),
  description: 'Adaptive collocation solver for initial value problems and integrals',
  libraries_private: static_needs)
subdir('cmake')
