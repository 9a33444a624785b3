python = import('python').find_installation()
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
}

foreach name, example : examples
  launcher = name == 'mpi_sweep' ? [find_program('mpiexec', required: false, disabler: true)] : []
  test(name, python, args: [check_example, name, launcher, example],
    env: name == 'mpi_sweep' ? local_mpi : {}, suite: 'examples', timeout: test_timeout)
endforeach

sanitizers = get_option('b_sanitize')
test('readme', find_program('readme.sh'),
  args: [meson.project_source_root() / 'README.md', meson.project_build_root(), cc.cmd_array(),
    sanitizers == 'none' ? [] : ['-fsanitize=' + sanitizers]],
  depends: examples['flagship'], suite: 'examples', timeout: test_timeout)
