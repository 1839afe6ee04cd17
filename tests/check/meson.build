# SPDX-License-Identifier: MIT
# Programs that know nothing of gemgl. The suites look for their exact lines.
executable('scenarios',
  'programs/crashes.c',
  'programs/growth.c',
  'programs/known.c',
  'programs/memory.c',
  'programs/names.c',
  'programs/pointers.c',
  'programs/processes.c',
  'programs/rules.c',
  'programs/scenario.c',
  'programs/stacks.c',
  'programs/verdicts.c',
  dependencies: [dependency('egl'), dependency('opengl'), dependency('dl'), threads],
  override_options: ['optimization=0', 'debug=true'],
)

executable('kinds', 'programs/kinds.c', 'programs/platform.c',
  dependencies: [dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11')],
  override_options: ['optimization=0', 'debug=true'],
)

executable('unchanged', 'programs/unchanged.c', 'programs/platform.c',
  dependencies: [dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11'), threads],
)

executable('swaps', 'programs/swaps.c',
  dependencies: [dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11')],
  override_options: ['optimization=0', 'debug=true'],
)

executable('loader',
  'programs/loader.c',
  dependencies: dependency('dl'),
  override_options: ['optimization=0', 'debug=true'],
)

executable('parts', 'parts.c', '../../userspace/check/record/lookup.c',
  dependencies: [cli_core_dep, tap_dep],
)

# The fuzz suite builds this with libFuzzer. Here it is only compiled.
static_library('fuzz_parsers', '../fuzz/parsers.c',
  include_directories: userspace_inc,
)
