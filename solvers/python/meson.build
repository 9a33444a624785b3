python_target = import('python').find_installation()
extension_sources = files(
  'extension/caller.c', 'extension/events.c', 'extension/integral.c', 'extension/lapack.c',
  'extension/model.c', 'extension/module.c', 'extension/plot_points.c', 'extension/runs.c',
  'extension/settings.c', 'extension/solution.c', 'extension/solver.c', 'extension/sweep.c')
subdir('odelet')
