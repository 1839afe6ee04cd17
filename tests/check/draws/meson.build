# SPDX-License-Identifier: MIT
executable('scenarios',
  '../programs/scenario.c',
  'bounds.c',
  'feedback_loops.c',
  'kit.c',
  'maps.c',
  'random_draws.c',
  include_directories: '../programs',
  dependencies: [dependency('egl'), dependency('opengl'), threads],
  override_options: ['optimization=0', 'debug=true'],
)
