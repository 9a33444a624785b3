# Meson makes a folder under the prefix relative. Any other is reached by way of the root.
libdir = get_option('libdir')
includedir = get_option('includedir')
if libdir.startswith('/') or includedir.startswith('/')
  libdir = get_option('prefix') / libdir
  includedir = get_option('prefix') / includedir
endif
foreach folder : libdir.split('/')
  includedir = (folder == '' ? '' : '../') + includedir
endforeach

foreach name : ['odeletConfig.cmake', 'odeletConfigVersion.cmake']
  configure_file(input: name + '.in', output: name, format: 'cmake@',
    configuration: {'VERSION': meson.project_version(), 'INCLUDE_FROM_LIB': includedir,
      'STATIC_NEEDS': ';'.join(static_needs)},
    install_dir: get_option('libdir') / 'cmake' / 'odelet')
endforeach
