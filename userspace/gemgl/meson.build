# SPDX-License-Identifier: MIT
# The private folder. It is beside libgemgl.so.0, built or installed.
configure_file(
  input: 'egl_vendor.json',
  output: 'egl_vendor.json',
  copy: true,
  install_dir: private_dir,
)

glx_shim = shared_library('GLX_gemgl', 'glx_shim.c',
  name_suffix: 'so.0',
  link_with: libgemgl,
  link_args: keep_linked.format(libgemgl.full_path()),
  install: true,
  install_dir: private_dir,
  install_rpath: '$ORIGIN/..',
)
