# SPDX-License-Identifier: MIT
executable('gl-bench',
  'baselines.c',
  'costs.c',
  'frames.c',
  'main.c',
  'memory.c',
  'system_calls.c',
  'rings.c',
  'timing.c',
  dependencies: [gl_harness, libdrm, cc.find_library('m')],
)
