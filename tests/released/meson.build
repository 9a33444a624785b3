# A program written against a release keeps working. Each folder holds that release's header and a
# program written against it; neither is ever edited.
foreach release : ['1.0']
  declarations = custom_target('declarations_' + release,
    input: ['redeclare.py', release / 'odelet.h'], output: 'declarations_@0@.c'.format(release),
    command: [python, '@INPUT@'], capture: true)
  test('header ' + release,
    executable('header_' + release, declarations, dependencies: odelet_dep, c_args: '-Werror'),
    suite: 'released', timeout: test_timeout)

  # As a binary that was built then, and as source that is built now.
  foreach way, header : {'binary': include_directories(release), 'source': public_include}
    program = executable(way + '_' + release, release / 'program.c', include_directories: header,
      link_with: libodelet.get_shared_lib(), dependencies: libm)
    test(way + ' ' + release, program, suite: 'released', env: test_env, timeout: test_timeout)
  endforeach
endforeach
