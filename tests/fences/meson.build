# SPDX-License-Identifier: MIT
kselftest_dependencies = [libdrm, dependency('zlib'), cc.find_library('m')]
kselftest_includes = [public_inc, include_directories('../kselftest/lib')]
kselftest_dep = declare_dependency(
  link_with: static_library('kselftest',
    '../kselftest/lib/helpers.c',
    '../kselftest/lib/kms.c',
    '../kselftest/lib/readback.c',
    '../kselftest/lib/reference.c',
    '../kselftest/lib/stage.c',
    include_directories: kselftest_includes,
    dependencies: kselftest_dependencies,
  ),
  include_directories: kselftest_includes,
  dependencies: kselftest_dependencies,
)
fence_dependencies = [dependency('egl'), dependency('opengl'), threads]

executable('native-fences', 'native_fences.c',
  dependencies: [fence_dependencies, kselftest_dep, tap_dep],
)
executable('whole-frames', 'whole_frames.c',
  dependencies: [fence_dependencies, dependency('gbm'), kselftest_dep, tap_dep],
)
executable('list-colours', 'list_colours.c', dependencies: kselftest_dep)
executable('scenarios',
  '../check/programs/scenario.c',
  'scenarios.c',
  include_directories: '../check/programs',
  dependencies: fence_dependencies,
  override_options: ['optimization=0', 'debug=true'],
)
