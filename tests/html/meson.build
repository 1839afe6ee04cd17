# SPDX-License-Identifier: MIT
executable('textures', 'textures.c', '../check/programs/platform.c',
  include_directories: '../check/programs',
  dependencies: [dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11'), threads],
  override_options: ['optimization=0', 'debug=true'],
)
