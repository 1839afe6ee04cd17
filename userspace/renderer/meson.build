# SPDX-License-Identifier: MIT
renderer_sources = files(
  'errors.c',
  'identity.c',
  'mesa.c',
  'profile.c',
  'reload.c',
  'twin.c',
  'vertex_slots.c',
)
