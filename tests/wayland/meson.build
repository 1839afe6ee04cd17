# SPDX-License-Identifier: MIT
gbm = dependency('gbm')
gpu_dep = declare_dependency(
  link_with: static_library('wayland-gpu', 'gpu.c', dependencies: [gl_harness, gbm]),
  dependencies: [gl_harness, gbm, libdrm],
)

executable('dmabuf', 'dmabuf.c', include_directories: public_inc, dependencies: [gpu_dep, tap_dep])
shared_module('keep-images', 'keep_images.c', dependencies: dependency('dl'))

wayland_client = dependency('wayland-client', required: false)
wayland_protocols = dependency('wayland-protocols', required: false)
if wayland_client.found() and wayland_protocols.found()
  scanner = find_program('wayland-scanner')
  folder = wayland_protocols.get_variable('pkgdatadir')
  protocols = []
  foreach path : ['stable/xdg-shell/xdg-shell', 'unstable/linux-dmabuf/linux-dmabuf-unstable-v1']
    foreach part, suffix : {'client-header': '.h', 'private-code': '.c'}
      protocols += custom_target(input: folder / path + '.xml', output: '@BASENAME@' + suffix,
        command: [scanner, part, '@INPUT@', '@OUTPUT@'])
    endforeach
  endforeach
  executable('dmabuf-client', 'dmabuf_client.c', protocols, dependencies: [gpu_dep, wayland_client])
endif
