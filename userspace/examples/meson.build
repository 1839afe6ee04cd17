# SPDX-License-Identifier: MIT
libpng = dependency('libpng')
demo = executable('gemgl-demo', 'demo.c', dependencies: [gemgl_dep, libpng])
