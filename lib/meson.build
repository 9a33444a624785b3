lib_include = include_directories('.')
lib_sources = files(
  'basis.c', 'bracket.c', 'chebyshev.c', 'dispatch.c', 'element.c', 'limit.c', 'shifted.c',
  'solution.c', 'square.c', 'tables.c')
lib_args = cc.get_supported_arguments('-fno-math-errno')

instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64' and cc.has_multi_arguments('-mavx512f', '-mavx2', '-mfma')
  instruction_sets += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
  lib_args += '-DODELET_X86_KERNELS'
endif

kernel_libraries = []
foreach name, flags : instruction_sets
  kernel_libraries += static_library('kernels_' + name,
    'kernel_gauss.c', 'kernel_lu.c', 'kernel_radau.c',
    c_args: lib_args + flags + ['-DKERNEL_SUFFIX=' + name, '-ffp-contract=fast'],
    include_directories: public_include,
    gnu_symbol_visibility: 'hidden',
    pic: true)
endforeach
