# SPDX-License-Identifier: MIT
cases = static_library('cases',
  '../check/programs/platform.c',
  'cases.c',
  'contexts.c',
  'crashes.c',
  'egl_errors.c',
  'errors.c',
  'switches.c',
  include_directories: '../check/programs',
  override_options: ['optimization=0', 'debug=true'],
)
libraries = [dependency('egl'), dependency('glx'), dependency('opengl'), dependency('x11'), threads]

executable('cases', link_whole: cases, dependencies: libraries)
# Its buffer commands do not pass through libglvnd.
executable('cases-linked', link_whole: cases, dependencies: [gemgl_dep, libraries])
