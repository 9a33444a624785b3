# Without contraction, formulas are evaluated exactly as written on every processor.
cli_args = ['-D_XOPEN_SOURCE=700'] + cc.get_supported_arguments('-ffp-contract=off')

# What the unit tests and the fuzzer share with the command. None of it calls the solver.
cli_core = static_library('cli_core',
  'base/allocation.c', 'argument.c', 'builtins.c', 'characters.c', 'code.c', 'base/complain.c', 'decode.c',
  'dependencies.c', 'derivative.c', 'formula.c', 'initial.c', 'lexer.c', 'model.c', 'names.c',
  'plot/pen.c', 'plot/polyline.c', 'program.c', 'reference.c', 'base/round_trip.c', 'source.c', 'statements.c', 'values.c',
  c_args: cli_args,
  include_directories: public_include,
  dependencies: libm)
cli_core_dep = declare_dependency(
  link_with: cli_core,
  compile_args: cli_args,
  include_directories: [public_include, include_directories('.')],
  dependencies: libm)

# Linked statically, so that it runs from any prefix.
odelet_cli = executable('odelet',
  'engine.c', 'base/interrupts.c', 'plot/axis.c', 'plot/colours.c', 'plot/figure.c', 'plot/gnuplot.c',
  'plot/key.c', 'plot/page.c', 'plot/panels.c', 'plot/sampler.c', 'help.c', 'integrate.c', 'main.c', 'operands.c', 'options.c', 'plot.c',
  'plot_request.c', 'plot/script.c', 'progress.c', 'reword.c', 'solve.c', 'statistics.c', 'table.c',
  'task.c',
  dependencies: [cli_core_dep, odelet_static_dep],
  install: true)

install_man(configure_file(input: 'odelet.1.in', output: 'odelet.1',
  configuration: {'VERSION': meson.project_version()}))
