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
  command: [python, files('report/embed.py', 'report/report.css'), 'report_css'],
  capture: true,
)

# All that reads input and writes reports. The tests build it in too.
cli_core_dep = declare_dependency(
  sources: [report_css_h, files(
    'judge/collect.c',
    'judge/finding.c',
    'judge/growth.c',
    'judge/ledger_read.c',
    'judge/owner.c',
    'judge/pattern.c',
    'judge/report.c',
    'judge/suppress.c',
    'judge/trends.c',
    'judge/view.c',
    'report/chart.c',
    'report/groups.c',
    'report/html.c',
    'report/json.c',
    'report/outline.c',
    'report/suppressions.c',
    'report/terminal.c',
    'report/text.c',
    'report/text_findings.c',
    'report/wording.c',
    'support/support.c',
    'support/text.c',
    'support/text_set.c',
    'symbols/debuginfo.c',
    'symbols/fetch.c',
    'symbols/frame.c',
    'symbols/perf_map.c',
    'symbols/symbols.c',
    'tools/fdinfo.c',
    '../ledger/series.c',
    '../util/clock.c',
    '../util/kinds.c',
    '../util/size.c',
  )],
  compile_args: '-DGEMGL_VERSION="@0@"'.format(meson.project_version()),
  include_directories: [userspace_inc, include_directories('.')],
  dependencies: [dependency('libdw'), dependency('dl')],
)

gemgl_command = executable('gemgl',
  'main.c',
  'run/fail_each.c',
  'run/job.c',
  'run/launch.c',
  'run/options.c',
  'run/run.c',
  'run/session.c',
  'run/supervise.c',
  'support/arguments.c',
  'support/help.c',
  'tools/clients.c',
  'tools/display.c',
  'tools/info.c',
  'tools/mesa_version.c',
  'tools/output.c',
  'tools/screenshot.c',
  'tools/top.c',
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
