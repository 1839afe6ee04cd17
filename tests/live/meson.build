# SPDX-License-Identifier: MIT
executable('scenarios',
  '../check/programs/scenario.c',
  'mistakes.c',
  'peaks.c',
  'probes.c',
  include_directories: '../check/programs',
  dependencies: [dependency('egl'), dependency('opengl'), threads],
  override_options: ['optimization=0', 'debug=true'],
)
