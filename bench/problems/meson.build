# Flags under which the lane loops of rhs.h vectorise. None of them relaxes IEEE arithmetic beyond
# fused multiply-adds. gcc would otherwise turn a row copy into a call of memmove.
rhs_args = cc.get_supported_arguments('-fopenmp-simd', '-fno-math-errno', '-ffp-contract=fast',
  '-fno-tree-loop-distribute-patterns')
vector_math = cc.find_library('mvec', required: false)
if vector_math.found() and host_machine.cpu_family() == 'x86_64'
  if cc.get_id() == 'gcc'
    # gcc merges sin and cos of one argument into sincos, which it cannot vectorise.
    rhs_args += ['-DDECLARE_VECTOR_MATH', '-fno-builtin-sin']
  else
    rhs_args += cc.get_supported_arguments('-fveclib=libmvec')
  endif
endif
if cc.get_id() == 'clang'
  rhs_args += '-Wno-pass-failed' # sanitizers keep loops scalar
endif

problems_includes = include_directories('.', '../../include')
problems_dep = declare_dependency(
  link_with: static_library('problems', 'families.c', 'grid.c', 'heart.c', 'ignition.c',
    'integrals.c', 'ivp.c', 'kinetics.c', 'large.c', 'mild.c', 'pathway.c',
    c_args: rhs_args, include_directories: problems_includes, build_by_default: false),
  include_directories: problems_includes,
  dependencies: [vector_math, libm])
