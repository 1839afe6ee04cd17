# SPDX-License-Identifier: MIT
bindir = get_option('prefix') / get_option('bindir')
bindir_to_private = run_command(
  find_program('python3'), '-c',
  'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / get_option('libdir') / 'gemgl', bindir,
  check: true,
).stdout().strip()

gemgl_command = executable('gemgl',
  'launch.c',
  'main.c',
  'run.c',
  'support.c',
  'text.c',
  '../util/size.c',
  c_args: [
    '-DGEMGL_VERSION="@0@"'.format(meson.project_version()),
    '-DGEMGL_BINDIR="@0@"'.format(bindir),
    '-DGEMGL_BINDIR_TO_PRIVATE="@0@"'.format(bindir_to_private),
  ],
  include_directories: [public_inc, userspace_inc],
  dependencies: [libdrm],
  install: true,
)
meson.override_find_program('gemgl', gemgl_command)
