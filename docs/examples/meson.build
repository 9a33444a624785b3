examples = {}
foreach name : ['batch', 'bouncing_ball', 'diffusion', 'double_range', 'ensemble', 'fit',
                'flagship', 'integrals', 'kinetics', 'separatrices', 'shooting', 'system', 'volterra']
  examples += {name: executable(name, name + '.c', dependencies: [odelet_dep, libm])}
endforeach

# MPI's own leaks and threads would drown a sanitizer's report.
mpi = dependency('mpi', language: 'c', required: false, include_type: 'system')
if mpi.found() and get_option('b_sanitize') == 'none'
  examples += {'mpi_sweep': executable('mpi_sweep', 'mpi_sweep.c',
    dependencies: [odelet_dep, libm, mpi])}
endif
