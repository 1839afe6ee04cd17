# SPDX-License-Identifier: MIT
device_sources = files(
  'aliasable.c',
  'board.c',
  'device.c',
  'embedded.c',
  'embedded_cache.c',
  'embedded_memfd.c',
  'embedded_state.c',
  'handles.c',
  'heap.c',
  'kernel.c',
  'probe.c',
  'shared.c',
  'window.c',
)
device_lib = static_library('device', device_sources,
  kwargs: internal_library,
  dependencies: [util_dep, libdrm, threads],
)
device_dep = declare_dependency(
  link_with: device_lib,
  dependencies: [util_dep, libdrm, threads],
)
