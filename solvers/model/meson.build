model_sources = files(
  'text/characters.c', 'text/decode.c', 'text/lexer.c', 'text/message.c', 'text/names.c',
  'text/pool.c', 'text/source.c',
  'tables/fields.c', 'tables/layout.c', 'tables/lookup.c', 'tables/numerals.c', 'tables/series.c',
  'graph/derive.c', 'graph/evaluate.c', 'graph/graph.c', 'graph/instructions.c',
  'graph/operations.c', 'graph/partials.c', 'graph/program.c', 'graph/walk.c',
  'switches/change.c', 'switches/enclose.c', 'switches/stops.c', 'switches/switch.c',
  'run/binding.c', 'run/instance.c', 'run/progression.c', 'run/tangents.c', 'run/workspace.c',
  'language/assemble.c', 'language/condition.c', 'language/declare.c', 'language/derivative.c',
  'language/formula.c', 'language/labels.c', 'language/lists.c', 'language/lower.c',
  'language/parameters.c', 'language/reading.c',
  'language/reference.c', 'language/statements.c', 'language/table_call.c',
  'calls.c', 'read.c')
