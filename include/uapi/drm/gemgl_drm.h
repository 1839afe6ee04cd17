/* SPDX-License-Identifier: MIT */
#ifndef _GEMGL_DRM_H_
#define _GEMGL_DRM_H_

#ifdef __KERNEL__
#include <drm/drm.h>
#else
#include <drm.h> /* libdrm's: pkg-config --cflags libdrm */
#endif

#if defined(__cplusplus)
extern "C" {
#endif

/**
 * DOC: Extending the interface
 *
 * - A structure has the same layout for 32-bit and 64-bit clients: its size is
 *   a multiple of 8, fields are naturally aligned and pointers are __u64.
 * - Padding is explicit and must be zero. Unknown flags are refused. Both give
 *   EINVAL, so that they can be given a meaning later.
 * - Ioctls, flags and fields are only ever added, fields at the end. The DRM
 *   core zero-extends a short structure, so zero in a new field keeps the old
 *   behaviour. Each addition raises the driver's minor version.
 */

/**
 * DOC: Clients and objects
 *
 * A client is an open DRM file. It owns a heap: a sparse file that only this
 * client can map, at &drm_gemgl_query.heap_mmap_offset and in windows of its
 * choice, with MAP_SHARED. A mapping does not keep the client open. Bytes
 * outside the client's objects may turn to zero at any time, and writing to them
 * makes DRM_GEMGL_CREATED_ZEROED unreliable for that client.
 *
 * A private object is a range of that heap. It never leaves its client: PRIME
 * export, opening by flink name and use as a framebuffer are refused with
 * EINVAL. A shareable object has pages of its own and allows all three.
 *
 * A charge has a size and no pages. It stands for an image whose pixels are kept
 * elsewhere. It has one handle, ever; mapping, PRIME export, flink and use as a
 * framebuffer are refused with EINVAL.
 *
 * All kinds count, at the size that was asked for, against the device's VRAM
 * and the client's limit. A shareable object counts against the VRAM once, until
 * its last handle, mapping, framebuffer and dma-buf have gone. Another device's
 * dma-buf counts in &drm_gemgl_query.client_bytes only. Closing the file
 * releases all that the client held.
 */

#define DRM_GEMGL_QUERY 0x00
#define DRM_GEMGL_CREATE 0x01
#define DRM_GEMGL_CLOSE 0x02
#define DRM_GEMGL_LABEL 0x03
#define DRM_GEMGL_SET_LIMIT 0x04
#define DRM_GEMGL_MMAP_OFFSET 0x05
/* Since 1.2. */
#define DRM_GEMGL_FENCE_ATTACH 0x06
#define DRM_GEMGL_FENCE_SIGNAL 0x07
#define DRM_GEMGL_CAPTURE 0x08
#define DRM_GEMGL_PLUG 0x09

/**
 * struct drm_gemgl_query - Read the limits and the counters. All are outputs.
 * @vram_size: Bytes of VRAM in the device.
 * @vram_used: Bytes of VRAM that all clients use together.
 * @client_limit: Most bytes that this client may use; at most @vram_size.
 * @client_bytes: Bytes of the objects that this client has a handle to.
 * @client_handles: Handles that this client holds.
 * @client_cached: Bytes of freed heap pages kept for this client to reuse.
 * @heap_mmap_offset: The mmap() offset of the heap's first byte.
 * @heap_size: Bytes of address space in the heap. This and the offset are
 *	multiples of 64 MiB, and no object lies in the last 64 MiB.
 * @max_object_size: Largest &drm_gemgl_create.size, except of a charge.
 * @max_handles: Most handles that one client may hold.
 * @max_batch: Largest &drm_gemgl_close.count.
 * @max_label: Largest &drm_gemgl_label.length.
 * @pad: Reads as zero.
 * @client_image_bytes: The part of @client_bytes that is charges. Since 1.1.
 * @client_image_handles: The part of @client_handles that is charges. Since 1.1.
 * @client_foreign_bytes: The part of @client_bytes that does not count against
 *	@client_limit: other devices' dma-bufs. Since 1.1.
 */
struct drm_gemgl_query {
	__u64 vram_size;
	__u64 vram_used;
	__u64 client_limit;
	__u64 client_bytes;
	__u64 client_handles;
	__u64 client_cached;
	__u64 heap_mmap_offset;
	__u64 heap_size;
	__u64 max_object_size;
	__u32 max_handles;
	__u32 max_batch;
	__u32 max_label;
	__u32 pad;
	__u64 client_image_bytes;
	__u64 client_image_handles;
	__u64 client_foreign_bytes;
};

/* Make a shareable object instead of a private one. */
#define DRM_GEMGL_CREATE_SHAREABLE (1u << 0)
/* Start a private object on a page and let no other object into its pages. */
#define DRM_GEMGL_CREATE_OWN_PAGES (1u << 1)
/* Make a charge. It takes no other flag. Since 1.1; 1.0 gives EINVAL. */
#define DRM_GEMGL_CREATE_CHARGE (1u << 2)

/* The object reads as zero. Without this it may hold the client's old bytes. */
#define DRM_GEMGL_CREATED_ZEROED (1u << 0)

/**
 * struct drm_gemgl_create - Create an object.
 * @size: Bytes, from 1 to &drm_gemgl_query.max_object_size. A charge may be as
 *	large as the VRAM.
 * @flags: DRM_GEMGL_CREATE_* flags.
 * @handle: Output: the GEM handle.
 * @offset: Output: for a private object its offset in the heap, a multiple of
 *	64; for a shareable one its mmap() offset; for a charge zero.
 * @out_flags: Output: DRM_GEMGL_CREATED_* flags.
 * @pad: Must be zero.
 *
 * Errors: EINVAL for a zero size; E2BIG above the largest size; ENOSPC when
 * VRAM, the client's limit or its handles are used up; ENOMEM. A failure leaves
 * no handle, unless another thread takes this structure's memory away during the
 * call: the DRM core does not tell the driver that its last copy failed.
 */
struct drm_gemgl_create {
	__u64 size;
	__u32 flags;
	__u32 handle;
	__u64 offset;
	__u32 out_flags;
	__u32 pad;
};

/**
 * struct drm_gemgl_close - Close handles, as DRM_IOCTL_GEM_CLOSE does one.
 * @handles: Pointer to @count __u32 handles.
 * @count: At most &drm_gemgl_query.max_batch, or the result is E2BIG.
 * @closed: Output, also on failure: how many were closed.
 *
 * Handles are closed in order. The first that is not open stops the call with
 * EINVAL, and an unreadable array with EFAULT.
 */
struct drm_gemgl_close {
	__u64 handles;
	__u32 count;
	__u32 closed;
};

/**
 * struct drm_gemgl_label - Name an object in the debugfs list.
 * @label: Pointer to @length bytes of any value. No terminator is needed.
 * @handle: The object. ENOENT if the handle is not open.
 * @length: At most &drm_gemgl_query.max_label, or the result is E2BIG. Zero
 *	removes the label.
 */
struct drm_gemgl_label {
	__u64 label;
	__u32 handle;
	__u32 length;
};

/**
 * struct drm_gemgl_set_limit - Lower the client's own limit.
 * @limit: Bytes. Above the present limit the result is EPERM. Below the present
 *	use, the objects stay and new ones are refused.
 * @flags: Must be zero.
 * @pad: Must be zero.
 */
struct drm_gemgl_set_limit {
	__u64 limit;
	__u32 flags;
	__u32 pad;
};

/**
 * struct drm_gemgl_mmap_offset - Find where to map a shareable object.
 * @handle: The object. ENOENT if the handle is not open. EINVAL for a private
 *	object, a charge, and another driver's, which is mapped through its dma-buf.
 *	Since 1.3, another gemgl device's has an offset, for as long as this handle.
 * @pad: Must be zero.
 * @offset: Output: the mmap() offset.
 */
struct drm_gemgl_mmap_offset {
	__u32 handle;
	__u32 pad;
	__u64 offset;
};

/* The fence is a writer's, which readers wait for too. Without it, a reader's. */
#define DRM_GEMGL_FENCE_WRITE (1u << 0)

#define DRM_GEMGL_FENCE_MAX_MS 10000
#define DRM_GEMGL_MAX_FENCES 4096

/**
 * struct drm_gemgl_fence_attach - Put an unsignalled fence on an object.
 * @handle: A shareable object. ENOENT if it is not open, else EINVAL.
 * @flags: DRM_GEMGL_FENCE_* flags.
 * @timeout_ms: When the fence signals by itself: at most, and for zero,
 *	DRM_GEMGL_FENCE_MAX_MS. Closing the file signals it too.
 * @fence: Output: its id in this client.
 *
 * Errors: EBUSY if a writer's fence is still on the object, or for a new writer
 * any fence; ENOSPC when the client has DRM_GEMGL_MAX_FENCES ids; ENOMEM.
 */
struct drm_gemgl_fence_attach {
	__u32 handle;
	__u32 flags;
	__u32 timeout_ms;
	__u32 fence;
};

/**
 * struct drm_gemgl_fence_signal - Signal a fence, and free its id.
 * @fence: The id. ENOENT if there is none such. ETIMEDOUT if the fence had
 *	signalled by itself; the id is freed then too.
 * @flags: Must be zero.
 */
struct drm_gemgl_fence_signal {
	__u32 fence;
	__u32 flags;
};

/**
 * struct drm_gemgl_capture - Read what an output shows. Needs CAP_SYS_ADMIN.
 * @pixels: Pointer to room for the picture: XRGB8888, in rows without padding.
 * @size: Bytes of that room. ENOSPC if it is too small.
 * @output: From 0, for Virtual-1. ENOENT if there is none such.
 * @flags: Must be zero.
 * @width: Output, also with ENOSPC.
 * @height: Output, also with ENOSPC.
 *
 * Errors: EOPNOTSUPP without a display; ENODATA if the output is off; ETIMEDOUT
 * if the frame took too long; ENOMEM.
 */
struct drm_gemgl_capture {
	__u64 pixels;
	__u64 size;
	__u32 output;
	__u32 flags;
	__u32 width;
	__u32 height;
};

/* Plug the output in. Without this it is unplugged, and takes no EDID. */
#define DRM_GEMGL_PLUG_CONNECTED (1u << 0)

/**
 * struct drm_gemgl_plug - Plug or unplug an output. Needs CAP_SYS_ADMIN.
 * @edid: Pointer to @edid_size bytes.
 * @edid_size: Zero for no EDID and the usual modes. EINVAL unless it is a whole
 *	and valid EDID.
 * @output: From 0, for Virtual-1. ENOENT if there is none such.
 * @flags: DRM_GEMGL_PLUG_* flags.
 * @pad: Must be zero.
 *
 * Each call that succeeds sends a hot-plug event. Errors: EOPNOTSUPP without a
 * display; ENOMEM.
 */
struct drm_gemgl_plug {
	__u64 edid;
	__u32 edid_size;
	__u32 output;
	__u32 flags;
	__u32 pad;
};

#define DRM_IOCTL_GEMGL(dir, name, type) \
	DRM_##dir(DRM_COMMAND_BASE + DRM_GEMGL_##name, struct drm_gemgl_##type)

#define DRM_IOCTL_GEMGL_QUERY DRM_IOCTL_GEMGL(IOR, QUERY, query)
#define DRM_IOCTL_GEMGL_CREATE DRM_IOCTL_GEMGL(IOWR, CREATE, create)
#define DRM_IOCTL_GEMGL_CLOSE DRM_IOCTL_GEMGL(IOWR, CLOSE, close)
#define DRM_IOCTL_GEMGL_LABEL DRM_IOCTL_GEMGL(IOW, LABEL, label)
#define DRM_IOCTL_GEMGL_SET_LIMIT DRM_IOCTL_GEMGL(IOW, SET_LIMIT, set_limit)
#define DRM_IOCTL_GEMGL_MMAP_OFFSET \
	DRM_IOCTL_GEMGL(IOWR, MMAP_OFFSET, mmap_offset)
#define DRM_IOCTL_GEMGL_FENCE_ATTACH \
	DRM_IOCTL_GEMGL(IOWR, FENCE_ATTACH, fence_attach)
#define DRM_IOCTL_GEMGL_FENCE_SIGNAL \
	DRM_IOCTL_GEMGL(IOW, FENCE_SIGNAL, fence_signal)
#define DRM_IOCTL_GEMGL_CAPTURE DRM_IOCTL_GEMGL(IOWR, CAPTURE, capture)
#define DRM_IOCTL_GEMGL_PLUG DRM_IOCTL_GEMGL(IOW, PLUG, plug)

#if defined(__cplusplus)
}
#endif

#endif /* _GEMGL_DRM_H_ */
