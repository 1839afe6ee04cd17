# SPDX-License-Identifier: MIT
userspace_inc = include_directories('.')
private_dir = get_option('libdir') / 'gemgl'
internal_library = {
  'include_directories': [public_inc, userspace_inc],
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
}

egl = dependency('egl')
gl = dependency('gl')
# libglvnd loads us and we load Mesa, so these give headers only.
glvnd_headers = []
foreach headers : [egl, gl, dependency('libglvnd'), dependency('x11')]
  glvnd_headers += headers.partial_dependency(compile_args: true, includes: true)
endforeach

subdir('util')
subdir('device')
subdir('renderer')
subdir('generate')
subdir('gl')
subdir('glvnd')

# A buffer command passes through several layers, and is short enough for the
# calls between them to cost more than its work.
lto = cc.has_link_argument('-flto=auto') and get_option('optimization') != '0' ? ['-flto=auto'] : []
# GCC clears a structure with `rep stos`, which takes longer to start than
# memset() takes to finish. A checked draw clears several.
hot_args = lto + cc.get_supported_arguments('-mstringop-strategy=libcall')
symbol_map = meson.current_source_dir() / 'glvnd/libgemgl.map'
libgemgl = shared_library('gemgl',
  generated, device_sources, renderer_sources, gl_sources, glvnd_sources,
  include_directories: generated_inc,
  dependencies: [util_dep, libdrm, threads, glvnd_headers, dependency('dl')],
  gnu_symbol_visibility: 'hidden',
  c_args: hot_args + ['-fno-plt'],
  # It has a thread, fork handlers and a thread key: it must never be unloaded.
  link_args: hot_args + ['--for-linker=--version-script=' + symbol_map, '-Wl,-z,nodelete'],
  link_depends: symbol_map,
  soversion: '0',
  install: true,
)

# A program that finds all its commands at run time needs no symbol of ours.
keep_linked = '-Wl,--push-state,--no-as-needed,@0@,--pop-state'
# The compiler splits -Wl at commas, so no absolute path may go through it. The
# linker runs in the top build folder.
link_libgemgl = keep_linked.format('.' + libgemgl.full_path().split(meson.global_build_root())[1])
subdir('check')
subdir('plugins')
# The build tree has the layout of an install.
run_command('sh', '-c', 'rm -rf "$0" && ln -s plugins "$0"',
  meson.current_build_dir() / 'gemgl', check: true)

if meson.current_build_dir().contains(',')
  # For link_with, Meson itself would put the folder in -Wl. An empty header
  # makes a program wait for the library instead.
  linkage = declare_dependency(
    sources: custom_target(output: 'libgemgl-is-built.h', depends: libgemgl,
      command: [find_program('true')], capture: true),
    link_args: '--for-linker=-rpath=' + meson.current_build_dir(),
  )
else
  linkage = declare_dependency(link_with: libgemgl)
endif
gemgl_dep = declare_dependency(
  link_args: link_libgemgl,
  include_directories: public_inc,
  dependencies: [linkage, egl, gl],
)
meson.override_dependency('gemgl', gemgl_dep)

import('pkgconfig').generate(
  name: 'gemgl',
  description: 'OpenGL with every buffer a GEM object',
  libraries: [
    # After -L, pkgconf 1.8 would not escape a space in this one.
    (get_option('prefix') / get_option('libdir')).contains(',') ?
      '--for-linker=-rpath=${libdir}' : '-Wl,-rpath,${libdir}',
    '-L${libdir}',
    keep_linked.format('-lgemgl'),
    '-lgemgl',
  ],
  requires: ['egl', 'gl'],
)

subdir('cli')
subdir('frameworks')
if get_option('tests')
  subdir('examples')
endif
