cli_args = ['-D_XOPEN_SOURCE=700']
cli_include = [public_include, include_directories('.')]

# All but main, so that the unit tests can link it.
cli_parts = static_library('cli_parts',
  'base/allocation.c', 'base/complain.c', 'base/interrupts.c', 'base/round_trip.c',
  'plot/axis.c', 'plot/colours.c', 'plot/figure.c', 'plot/gnuplot.c', 'plot/key.c', 'plot/page.c',
  'plot/panels.c', 'plot/pen.c', 'plot/polyline.c', 'plot/sampler.c', 'plot/script.c',
  'input/help.c', 'input/options.c', 'input/plan.c', 'input/plot_request.c', 'input/task.c',
  'input/texts.c',
  'output/destination.c', 'output/progress.c', 'output/relay.c', 'output/table.c',
  'run/drawing.c', 'run/engine.c', 'run/grid.c', 'run/integrate.c', 'run/reword.c', 'run/solve.c',
  'run/statistics.c', 'run/workers.c',
  c_args: cli_args,
  include_directories: cli_include,
  dependencies: [libm, threads])
cli_parts_dep = declare_dependency(
  link_with: cli_parts,
  compile_args: cli_args,
  include_directories: cli_include,
  dependencies: [libm, threads])

# Linked statically, so that it runs from any prefix.
odelet_cli = executable('odelet', 'main.c',
  dependencies: [cli_parts_dep, odelet_static_dep],
  install: true)

install_man(configure_file(input: 'odelet.1.in', output: 'odelet.1',
  configuration: {'VERSION': meson.project_version()}))
