public_include = include_directories('.')
if not is_wheel
  install_headers('odelet.h')
endif
