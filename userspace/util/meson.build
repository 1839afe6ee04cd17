# SPDX-License-Identifier: MIT
util_lib = static_library('util',
  'clock.c',
  'complain.c',
  'interposer.c',
  'kinds.c',
  'lock.c',
  'pool.c',
  'range_map.c',
  'size.c',
  'slab.c',
  'table.c',
  kwargs: internal_library,
)
util_dep = declare_dependency(
  link_with: util_lib,
  include_directories: [public_inc, userspace_inc],
)
