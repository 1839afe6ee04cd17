# SPDX-License-Identifier: MIT
executable('egl-renderer', 'egl_renderer.c',
  dependencies: [dependency('egl'), dependency('opengl')],
)
