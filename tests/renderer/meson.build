# SPDX-License-Identifier: MIT
# The renderer layer alone, on plain Mesa.
executable('renderer-properties',
  'caching.c',
  'main.c',
  'pinned.c',
  'placement.c',
  'queueing.c',
  renderer_sources, generated[1],
  include_directories: generated_inc,
  dependencies: [gl_harness, tap_dep, util_dep, dependency('dl')],
)

executable('glsl-uses', 'glsl_uses.c', '../../userspace/renderer/state/glsl_uses.c',
  dependencies: [tap_dep, util_dep],
)

executable('newest-gl', 'newest_gl.c', dependencies: gl_harness)
