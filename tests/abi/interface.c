// SPDX-License-Identifier: MIT
/*
 * What programs built today rely on. This compiles only while it all holds.
 * Add lines for what is new; never change one, except that a structure that
 * gains a field at its end gets a new size and its ioctl a new size field.
 */
#include <drm/gemgl_drm.h>
#include <gemgl.h>
#include <stddef.h>

#define VALUE(name, value) _Static_assert((name) == (value), #name)
#define SIZE(type, size) VALUE(sizeof(struct drm_gemgl_##type), size)
#define FIELD(type, field, offset, size)                         \
	VALUE(offsetof(struct drm_gemgl_##type, field), offset); \
	VALUE(sizeof(((struct drm_gemgl_##type *)0)->field), size)
#define FUNCTION(name, type)                                                 \
	_Static_assert(__builtin_types_compatible_p(__typeof__(name), type), \
		       #name)

VALUE(DRM_IOCTL_GEMGL_QUERY, 0x80706440);
SIZE(query, 112);
FIELD(query, vram_size, 0, 8);
FIELD(query, vram_used, 8, 8);
FIELD(query, client_limit, 16, 8);
FIELD(query, client_bytes, 24, 8);
FIELD(query, client_handles, 32, 8);
FIELD(query, client_cached, 40, 8);
FIELD(query, heap_mmap_offset, 48, 8);
FIELD(query, heap_size, 56, 8);
FIELD(query, max_object_size, 64, 8);
FIELD(query, max_handles, 72, 4);
FIELD(query, max_batch, 76, 4);
FIELD(query, max_label, 80, 4);
FIELD(query, pad, 84, 4);
FIELD(query, client_image_bytes, 88, 8);
FIELD(query, client_image_handles, 96, 8);
FIELD(query, client_foreign_bytes, 104, 8);

VALUE(DRM_IOCTL_GEMGL_CREATE, 0xc0206441);
SIZE(create, 32);
FIELD(create, size, 0, 8);
FIELD(create, flags, 8, 4);
FIELD(create, handle, 12, 4);
FIELD(create, offset, 16, 8);
FIELD(create, out_flags, 24, 4);
FIELD(create, pad, 28, 4);

VALUE(DRM_IOCTL_GEMGL_CLOSE, 0xc0106442);
SIZE(close, 16);
FIELD(close, handles, 0, 8);
FIELD(close, count, 8, 4);
FIELD(close, closed, 12, 4);

VALUE(DRM_IOCTL_GEMGL_LABEL, 0x40106443);
SIZE(label, 16);
FIELD(label, label, 0, 8);
FIELD(label, handle, 8, 4);
FIELD(label, length, 12, 4);

VALUE(DRM_IOCTL_GEMGL_SET_LIMIT, 0x40106444);
SIZE(set_limit, 16);
FIELD(set_limit, limit, 0, 8);
FIELD(set_limit, flags, 8, 4);
FIELD(set_limit, pad, 12, 4);

VALUE(DRM_IOCTL_GEMGL_MMAP_OFFSET, 0xc0106445);
SIZE(mmap_offset, 16);
FIELD(mmap_offset, handle, 0, 4);
FIELD(mmap_offset, pad, 4, 4);
FIELD(mmap_offset, offset, 8, 8);

VALUE(DRM_IOCTL_GEMGL_FENCE_ATTACH, 0xc0106446);
SIZE(fence_attach, 16);
FIELD(fence_attach, handle, 0, 4);
FIELD(fence_attach, flags, 4, 4);
FIELD(fence_attach, timeout_ms, 8, 4);
FIELD(fence_attach, fence, 12, 4);

VALUE(DRM_IOCTL_GEMGL_FENCE_SIGNAL, 0x40086447);
SIZE(fence_signal, 8);
FIELD(fence_signal, fence, 0, 4);
FIELD(fence_signal, flags, 4, 4);

VALUE(DRM_IOCTL_GEMGL_CAPTURE, 0xc0206448);
SIZE(capture, 32);
FIELD(capture, pixels, 0, 8);
FIELD(capture, size, 8, 8);
FIELD(capture, output, 16, 4);
FIELD(capture, flags, 20, 4);
FIELD(capture, width, 24, 4);
FIELD(capture, height, 28, 4);

VALUE(DRM_IOCTL_GEMGL_PLUG, 0x40186449);
SIZE(plug, 24);
FIELD(plug, edid, 0, 8);
FIELD(plug, edid_size, 8, 4);
FIELD(plug, output, 12, 4);
FIELD(plug, flags, 16, 4);
FIELD(plug, pad, 20, 4);

VALUE(DRM_GEMGL_CREATE_SHAREABLE, 1);
VALUE(DRM_GEMGL_CREATE_OWN_PAGES, 2);
VALUE(DRM_GEMGL_CREATE_CHARGE, 4);
VALUE(DRM_GEMGL_CREATED_ZEROED, 1);
VALUE(DRM_GEMGL_FENCE_WRITE, 1);
VALUE(DRM_GEMGL_PLUG_CONNECTED, 1);

FUNCTION(gemgl_buffer_handle, uint32_t(unsigned int));
FUNCTION(gemgl_live_handles, uint64_t(void));
FUNCTION(gemgl_live_bytes, uint64_t(void));
FUNCTION(gemgl_buffer_export, int(unsigned int));
FUNCTION(gemgl_buffer_import, int(unsigned int, int));
FUNCTION(gemgl_texture_handle, uint32_t(unsigned int));
FUNCTION(gemgl_renderbuffer_handle, uint32_t(unsigned int));
FUNCTION(gemgl_live_objects, int64_t(unsigned int));
FUNCTION(gemgl_span_begin, uint64_t(const char *, unsigned int));
FUNCTION(gemgl_span_end, int(uint64_t));
FUNCTION(gemgl_span_judge, int(uint64_t, struct gemgl_span_verdict *));
VALUE(GEMGL_SPAN_SHARED, 1);
VALUE(offsetof(struct gemgl_span_verdict, findings), 0);
VALUE(offsetof(struct gemgl_span_verdict, warnings), 8);
VALUE(offsetof(struct gemgl_span_verdict, misuses), 16);
VALUE(offsetof(struct gemgl_span_verdict, leaked_objects), 24);
VALUE(offsetof(struct gemgl_span_verdict, leaked_bytes), 32);
VALUE(offsetof(struct gemgl_span_verdict, text), 40);
VALUE(sizeof(struct gemgl_span_verdict), 40 + sizeof(char *));
