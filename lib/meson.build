lib_include = include_directories('.')
lib_sources = files(
  'scalar/bracket.c', 'scalar/chebyshev.c', 'scalar/limit.c',
  'element/basis.c', 'element/element.c', 'element/solution.c', 'element/spectrum.c',
  'element/saved.c', 'element/square.c', 'element/tables.c',
  'kernels/dispatch.c',
  'linear/elimination.c', 'linear/krylov.c', 'linear/ordering.c',
  'linear/pivoting.c', 'linear/shifted.c', 'linear/sparse.c')
# Only the kernels may fuse a product and a sum. Unwind tables let a C++ exception out of a callback.
lib_args = cc.get_supported_arguments('-fno-math-errno', '-ffp-contract=off', '-funwind-tables')

# SuiteSparse's ordering for large sparse factors. Without it, ours serves up to 8,192 unknowns.
amd = cc.find_library('amd', has_headers: 'suitesparse/amd.h', required: get_option('amd'))
lib_args += amd.found() ? ['-DODELET_AMD'] : []

instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64' and cc.has_multi_arguments('-mavx512f', '-mavx2', '-mfma')
  instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
  lib_args += '-DODELET_X86_KERNELS'
endif

# glibc's vector math library, by the version that brought each function. Formulas fall back on libm.
libmvec = []
libmvec_version = 0
if host_machine.cpu_family() == 'x86_64'
  libmvec = cc.find_library('mvec', required: get_option('libmvec'))
  foreach version, symbol : {'22': '_ZGVeN8v_exp', '35': '_ZGVeN8v_tanh'}
    if libmvec.found() and cc.has_function(symbol, dependencies: [libmvec, libm])
      libmvec_version = version.to_int()
    endif
  endforeach
endif

kernel_libraries = []
foreach name, flags : instruction_sets
  kernel_libraries += static_library('kernels_' + name,
    'kernels/gauss.c', 'kernels/krylov.c', 'kernels/lu.c', 'kernels/radau.c',
    c_args: lib_args + flags + ['-DKERNEL_SUFFIX=' + name, '-ffp-contract=fast'],
    include_directories: [public_include, lib_include],
    gnu_symbol_visibility: 'hidden',
    pic: true)
  # Formulas are evaluated as written, and so without contraction.
  kernel_libraries += static_library('machine_' + name, 'kernels/machine.c',
    c_args: lib_args + flags + ['-DKERNEL_SUFFIX=' + name, '-DODELET_LIBMVEC=@0@'.format(libmvec_version)],
    include_directories: [public_include, lib_include],
    gnu_symbol_visibility: 'hidden',
    pic: true)
endforeach
