# SPDX-License-Identifier: MIT
subdir('tools')
subdir('util')
subdir('device')
subdir('gl')
subdir('renderer')
subdir('bench')
subdir('check')
subdir('html')
subdir('calls')
subdir('draws')
subdir('growth')
subdir('live')
subdir('poison')
subdir('stacks')
subdir('spans')
subdir('display')
subdir('wayland')
subdir('fences')

# The runner finds the suites, so a new one needs no line here. It also gives
# each suite its own time limit.
test('quick', find_program('../run'),
  args: ['test', '--quick'],
  env: {'GEMGL_BUILD': meson.project_build_root(), 'GEMGL_NO_INSTALL': '1'},
  timeout: 0,
  verbose: true,
)
