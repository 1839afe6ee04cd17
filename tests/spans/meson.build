# SPDX-License-Identifier: MIT
executable('spans', 'programs/spans.c', '../check/programs/scenario.c',
  include_directories: include_directories('../check/programs'),
  dependencies: [gemgl_dep, threads],
  override_options: ['optimization=0', 'debug=true'],
)
