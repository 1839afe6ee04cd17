# SPDX-License-Identifier: MIT
renderer_sources = files(
  'mesa.c',
  'twin.c',
  'vertex_slots.c',
)
