# SPDX-License-Identifier: MIT
executable('scenarios',
  '../draws/kit.c',
  '../check/programs/scenario.c',
  'buffers.c',
  'formats.c',
  'framebuffers.c',
  'limits.c',
  'results.c',
  'support.c',
  'windows.c',
  include_directories: ['../draws', '../check/programs'],
  dependencies: [
    dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11'),
    cc.find_library('m'), threads,
  ],
  override_options: ['optimization=0', 'debug=true'],
)
