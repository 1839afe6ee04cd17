# SPDX-License-Identifier: MIT
renderer_sources = files(
  'identity.c',
  'mesa.c',
  'twin.c',
  'vertex_slots.c',
)
