check_example = files('check_example.py')

# Two ranks on this machine alone, on any number of cores, also for root in a container.
local_mpi = {
  'OMPI_ALLOW_RUN_AS_ROOT': '1',
  'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1',
  'OMPI_MCA_rmaps_base_oversubscribe': '1',
  'OMPI_MCA_plm': 'isolated',
  'OMPI_MCA_pml': 'ob1',
  'OMPI_MCA_btl': 'self,vader',
  'OMPI_MCA_btl_vader_single_copy_mechanism': 'none',
  'OMPI_MCA_oob_tcp_if_include': 'lo',
  'PMIX_MCA_ptl_base_if_include': 'lo',
  'HWLOC_COMPONENTS': '-gl,-opencl', # which would look for X displays and graphics cards
}

mpiexec = find_program('mpiexec', required: false)

foreach name, example : examples
  if name != 'mpi_sweep'
    test(name, python, args: [check_example, name, example],
      suite: 'examples', timeout: test_timeout)
  elif mpiexec.found()
    test(name, python, args: [check_example, name, mpiexec.full_path(), example], env: local_mpi,
      suite: 'examples', timeout: test_timeout)
  endif
endforeach

sanitizers = get_option('b_sanitize')
foreach name, page : {'readme': 'README.md', 'tutorial': 'docs/tutorial.md'}
  test(name, find_program('readme.sh'),
    args: [meson.project_source_root() / page, meson.project_build_root(), cc.cmd_array(),
      sanitizers == 'none' ? [] : ['-fsanitize=' + sanitizers]],
    depends: examples['flagship'], suite: 'examples', timeout: test_timeout)
endforeach
