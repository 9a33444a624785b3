test('layout', python,
  args: [files('check_layout.py'), meson.project_source_root(), libodelet.get_static_lib()],
  suite: 'layout', timeout: test_timeout)
