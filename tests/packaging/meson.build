# Each test builds the library afresh, so a sanitizer build would only repeat it.
if get_option('b_sanitize') != 'none'
  subdir_done()
endif

foreach way : ['archive', 'subproject'] + (get_option('python') == 'no' ? [] : ['pip'])
  test(way, find_program('consume.sh'),
    args: [way, meson.project_source_root(), meson.project_version(), python.full_path()],
    suite: 'packaging', timeout: test_timeout, priority: 1) # the longest start first
endforeach
