# SPDX-License-Identifier: MIT
device_sources = files(
  'board.c',
  'device.c',
  'embedded/aliasable.c',
  'embedded/cache.c',
  'embedded/embedded.c',
  'embedded/handles.c',
  'embedded/heap.c',
  'embedded/memfd.c',
  'embedded/state.c',
  'kernel.c',
  'nodes.c',
  'probe.c',
  'shared.c',
  'sync_file.c',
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
