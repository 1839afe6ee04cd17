# SPDX-License-Identifier: MIT
tap_dep = declare_dependency(
  link_with: static_library('tap', 'tap.c'),
  include_directories: '.',
)
