# SPDX-License-Identifier: MIT
python = find_program('python3')
bindir = get_option('prefix') / get_option('bindir')
bindir_to_private = run_command(
  python, '-c',
  'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / get_option('libdir') / 'gemgl', bindir,
  check: true,
).stdout().strip()

report_css_h = custom_target('report_css.h',
  output: 'report_css.h',
  command: [python, files('embed.py', 'report.css'), 'report_css'],
  capture: true,
)

# All that reads input and writes reports. The tests build it in too.
cli_core_dep = declare_dependency(
  sources: [report_css_h, files(
    'debuginfo.c',
    'fdinfo.c',
    'finding.c',
    'ledger_read.c',
    'report.c',
    'report_chart.c',
    'report_html.c',
    'report_json.c',
    'report_text.c',
    'support.c',
    'suppress.c',
    'symbols.c',
    'text.c',
    '../util/size.c',
  )],
  compile_args: '-DGEMGL_VERSION="@0@"'.format(meson.project_version()),
  include_directories: [userspace_inc, include_directories('.')],
  dependencies: [dependency('libdw'), dependency('dl')],
)

gemgl_command = executable('gemgl',
  'fail_each.c',
  'info.c',
  'launch.c',
  'main.c',
  'run.c',
  'screenshot.c',
  'screenshot_capture.c',
  'session.c',
  'supervise.c',
  'top.c',
  c_args: [
    '-DGEMGL_BINDIR="@0@"'.format(bindir),
    '-DGEMGL_BINDIR_TO_PRIVATE="@0@"'.format(bindir_to_private),
  ],
  include_directories: public_inc,
  dependencies: [cli_core_dep, device_dep, dependency('libpng')],
  install: true,
)
install_man('gemgl.1')
meson.override_find_program('gemgl', gemgl_command)
