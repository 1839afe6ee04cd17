# SPDX-License-Identifier: MIT
executable('scenarios',
  '../programs/scenario.c',
  'kit.c',
  include_directories: '../programs',
  dependencies: [dependency('egl'), dependency('opengl'), threads],
  override_options: ['optimization=0', 'debug=true'],
)
