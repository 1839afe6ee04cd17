# SPDX-License-Identifier: MIT
project('gemgl', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-Wno-unused-parameter',
  '-Wmissing-prototypes',
  '-Wshadow',
  language: 'c',
)

public_inc = include_directories('include', 'include/uapi')
libdrm = dependency('libdrm')
threads = dependency('threads')

install_headers('include/gemgl.h')
install_headers('include/uapi/drm/gemgl_drm.h', subdir: 'gemgl')

subdir('userspace')
if get_option('tests')
  subdir('tests')
endif
