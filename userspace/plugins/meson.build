# SPDX-License-Identifier: MIT
# What libglvnd and the library load by name. It is installed as the folder
# gemgl/ beside libgemgl.so.0.
configure_file(
  input: 'egl_vendor.json.in',
  output: 'egl_vendor.json',
  configuration: {'library': import('fs').name(libgemgl.full_path())},
  install_dir: private_dir,
)

glx_shim = shared_library('GLX_gemgl', 'glx_shim.c',
  name_suffix: 'so.0',
  link_args: link_libgemgl,
  link_depends: libgemgl,
  build_rpath: '$ORIGIN/..',
  install: true,
  install_dir: private_dir,
  install_rpath: '$ORIGIN/..',
)

shared_module('gemgl-check', check_sources, checker_headers,
  include_directories: [public_inc, userspace_inc, generated_inc],
  link_with: check_wrappers,
  dependencies: [util_dep, threads, dependency('dl')],
  gnu_symbol_visibility: 'hidden',
  c_args: hot_args + ['-fno-plt'],
  # Its signal handler must not have to wait for the loader.
  link_args: hot_args + ['-Wl,-z,now', '-Wl,-z,nodelete'],
  install: true,
  install_dir: private_dir,
)
