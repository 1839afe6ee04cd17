# SPDX-License-Identifier: MIT
glvnd_sources = files(
  'contexts.c',
  'egl.c',
  'egl_devices.c',
  'egl_errors.c',
  'egl_frames.c',
  'egl_objects.c',
  'glx.c',
  'glx_frames.c',
  'glx_objects.c',
  'hooks.c',
  'select.c',
  'sync/egl_syncs.c',
  'sync/handover.c',
  'sync/native_fences.c',
  'x_display.c',
)
