# SPDX-License-Identifier: MIT
plain_gl = [dependency('egl'), dependency('gl'), threads]

# Knows nothing of gemgl, so that a program made from it runs on any driver.
gl_harness = declare_dependency(
  link_with: static_library('gl-harness',
    'harness/check.c',
    'harness/context.c',
    'harness/objects.c',
    'harness/paint.c',
    'harness/proc.c',
    'harness/targets.c',
    dependencies: plain_gl,
  ),
  include_directories: 'harness',
  dependencies: plain_gl,
)

gl_runner = declare_dependency(
  link_with: static_library('gl-runner',
    'harness/counts.c',
    'harness/runner.c',
    include_directories: public_inc,
    dependencies: [plain_gl, libdrm, tap_dep],
  ),
  dependencies: [gemgl_dep, gl_harness, libdrm],
)

executable('gl-tests',
  'cases/begin_end.c',
  'cases/delete_unbinds.c',
  'cases/device_choice.c',
  'cases/errors.c',
  'cases/es1.c',
  'cases/handles.c',
  'cases/holders.c',
  'cases/name_queries.c',
  'cases/names.c',
  'cases/out_of_memory.c',
  'cases/processes.c',
  'cases/queued_rendering.c',
  'cases/reference_example.c',
  'cases/reused_names.c',
  'cases/shortcuts.c',
  'cases/share_groups.c',
  'cases/sharing.c',
  'cases/store_memory.c',
  'cases/threads.c',
  'cases/windows.c',
  'objects/counting.c',
  'objects/formats.c',
  'objects/holding.c',
  'objects/limits.c',
  'objects/random_images.c',
  'objects/random_kinds.c',
  'objects/storage.c',
  'objects/surfaces.c',
  dependencies: [gl_runner, dependency('x11')],
)

# A sanitizer brings its own allocator.
if get_option('b_sanitize') == 'none'
  executable('gl-allocation-failure', 'allocation_failure.c',
    dependencies: gl_runner,
    export_dynamic: true,
  )
endif

executable('gl-random',
  'random/bindings.c',
  'random/choices.c',
  'random/containers.c',
  'random/main.c',
  'random/model.c',
  'random/rendering.c',
  'random/script.c',
  'random/stores.c',
  dependencies: [gl_harness, tap_dep],
)

executable('gl-capabilities', 'capabilities.c', dependencies: gl_harness)

shared_module('gl-printer', 'describe/printer.c', include_directories: userspace_inc)
executable('gl-describe',
  'describe/draws.c',
  'describe/expect.c',
  'describe/shaders.c',
  'describe/transfers.c',
  dependencies: [gl_runner, dependency('dl')],
)
