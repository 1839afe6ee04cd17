# SPDX-License-Identifier: MIT
libpng = dependency('libpng')
demo = executable('gemgl-demo', 'demo.c', dependencies: [gemgl_dep, libpng])
executable('gemgl-share', 'share.c', dependencies: gemgl_dep)
