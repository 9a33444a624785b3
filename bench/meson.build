prefix = get_option('sundials_prefix')
sundials_dirs = []
sundials_args = []
if prefix != ''
  if not import('fs').is_file(prefix / 'include/cvode/cvode.h')
    error('sundials_prefix: there is no include/cvode/cvode.h under ' + prefix)
  endif
  sundials_dirs = [prefix / 'lib', prefix / 'lib64']
  sundials_args = ['-isystem', prefix / 'include']
endif

# libsundials_cvodes holds all of CVODE, and the serial vector and the matrices and solvers too.
sundials_libraries = [cc.find_library('sundials_cvodes', dirs: sundials_dirs)]
sundials_major = cc.get_define('SUNDIALS_VERSION_MAJOR',
  prefix: '#include <sundials/sundials_config.h>', args: sundials_args)
if sundials_major.to_int() < 6
  error('The harness needs SUNDIALS 6 or 7')
elif sundials_major.to_int() >= 7
  sundials_libraries += cc.find_library('sundials_core', dirs: sundials_dirs)
endif

release_build = get_option('optimization') in ['2', '3'] and get_option('b_sanitize') == 'none'
bench_args = [
  '-D_GNU_SOURCE',
  '-DRELEASE_BUILD=@0@'.format(release_build.to_int()),
  '-DCOMPILER="@0@ @1@ -O@2@"'.format(cc.get_id(), cc.version(), get_option('optimization')),
]
bench_deps = [
  odelet_static_dep,
  problems_dep,
  dependency('dl'),
  declare_dependency(compile_args: sundials_args, dependencies: sundials_libraries),
]
bench_sources = files(
  'comparison.c', 'main.c', 'options.c', 'race.c', 'report.c', 'run.c', 'support.c', 'timing.c',
  'entrants/cvode.c', 'entrants/cvode_gmres.c', 'entrants/cvodes.c', 'entrants/lineup.c',
  'entrants/odelet.c',
  'sections/accuracy.c', 'sections/ensemble.c', 'sections/grid.c', 'sections/machine.c',
  'sections/models.c', 'sections/quadrature.c', 'sections/scaling.c', 'sections/sensitivities.c',
  'sections/settings.c', 'sections/speed.c')

# The header is asked too, lest the system's library stand in for one that the prefix lacks.
sundials_has_klu = cc.get_define('SUNDIALS_SUNLINSOL_KLU',
  prefix: '#include <sundials/sundials_config.h>', args: sundials_args) != ''
sundials_klu = cc.find_library('sundials_sunlinsolklu', dirs: sundials_dirs, required: false)
suitesparse_klu = cc.find_library('klu', dirs: sundials_dirs, required: false)
if sundials_has_klu and sundials_klu.found() and suitesparse_klu.found()
  foreach place : [[], ['-isystem', '/usr/include/suitesparse']]
    if cc.has_header('klu.h', args: sundials_args + place)
      bench_args += ['-DHAVE_KLU'] + place
      bench_deps += [sundials_klu, suitesparse_klu]
      bench_sources += files('entrants/cvode_klu.c')
      break
    endif
  endforeach
endif

gsl = dependency('gsl', required: false)
if gsl.found()
  bench_args += '-DHAVE_GSL'
  bench_deps += gsl
  bench_sources += files('entrants/gsl.c')
endif

boost_args = []
if add_languages('cpp', required: false, native: false)
  cpp = meson.get_compiler('cpp')
  if cpp.has_header('boost/numeric/odeint.hpp')
    bench_args += '-DHAVE_BOOST'
    bench_sources += files('entrants/boost.cpp')
    # Odeint is compiled by its user, who can give it the whole processor. It copies its stages
    # before their first use, which gcc reports.
    boost_args = cpp.get_supported_arguments('-march=native', '-ffp-contract=fast', '-DNDEBUG',
      '-Wno-uninitialized', '-Wno-maybe-uninitialized')
  endif
endif

executable('odelet-bench', bench_sources,
  c_args: bench_args,
  cpp_args: boost_args,
  dependencies: bench_deps,
  build_rpath: ':'.join(sundials_dirs))
