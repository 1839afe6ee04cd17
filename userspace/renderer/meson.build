# SPDX-License-Identifier: MIT
renderer_sources = files(
  'errors.c',
  'identity.c',
  'image_call.c',
  'log.c',
  'mesa.c',
  'pinner.c',
  'profile.c',
  'reload.c',
  'renaming.c',
  'texture_targets.c',
  'trial.c',
  'twin.c',
  'vertex_slots.c',
)
