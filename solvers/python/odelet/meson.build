# The library is linked in and not exported, lest it meet another copy in the process.
python_extension = python_target.extension_module('_core', extension_sources,
  dependencies: [python_target.dependency().as_system(), odelet_static_dep],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  install: get_option('python') == 'only',
  subdir: 'odelet')

package_files = ['__init__.py', '_control.py', '_core.pyi', '_events.py', '_failures.py',
  '_functions.py', '_ivp.py', '_jacobian.py', '_model.py', '_parameters.py', '_quad.py',
  '_solution.py', '_stepper.py', '_sweep.py', '_symbolic_arrays.py', '_symbolic_numpy.py',
  '_symbols.py', '_system.py', '_trace.py', '_weights.py', 'py.typed']
if get_option('python') == 'only'
  python_target.install_sources(package_files, pure: false, subdir: 'odelet')
else
  foreach name : package_files
    configure_file(input: name, output: name, copy: true)
  endforeach
endif
