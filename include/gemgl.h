/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_H
#define GEMGL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A name is a GLuint and a type a GLenum, spelled out here so that this
 * header goes with any GL or ES header, or with none. Names are those of the
 * current context.
 */

/* The GEM handle of a buffer's store; 0 without a store or a context. */
uint32_t gemgl_buffer_handle(unsigned int name);

/*
 * The same for an image's store, which has a handle only while GEMGL_OBJECTS
 * names its kind. The handle may change when the store's size does.
 */
uint32_t gemgl_texture_handle(unsigned int name);
uint32_t gemgl_renderbuffer_handle(unsigned int name);

/*
 * How many objects of a type this process has, those that are deleted and still
 * held included. A name that was only generated is no object yet. The type is
 * one that glObjectLabel() takes, such as GL_TEXTURE, or GL_SYNC_FENCE, or
 * GL_VERTEX_PROGRAM_ARB for all ARB programs.
 *
 * Any type but GL_BUFFER is counted only while GEMGL_OBJECTS names its kind, as
 * it does under `gemgl check`. On failure the result is -1 and errno is:
 *   ENOTSUP  the kind is not counted; stderr says so once
 *   EINVAL   there is no such type
 */
int64_t gemgl_live_objects(unsigned int type);

/* What this process holds, as the device counts it. No context is needed. */
uint64_t gemgl_live_handles(void);
uint64_t gemgl_live_bytes(void);

/*
 * Returns a new close-on-exec descriptor for a buffer's store: a dma-buf, or a
 * sealed memfd on the embedded device. The caller closes it. The first export
 * moves the store and changes its handle, so export before first use.
 *
 * On failure the result is -1, the buffer is unchanged and errno is:
 *   ENXIO    no context is current
 *   ENOENT   the name is not a buffer
 *   ENODATA  the buffer has no store
 *   EBUSY    the store must move and cannot: it is mapped, transform feedback
 *            is writing to it, or it is immutable and the renderer has it
 *   ENOSPC   there is no VRAM to move it to
 */
int gemgl_buffer_export(unsigned int name);

/*
 * Makes the whole of a dma-buf (a sealed memfd on the embedded device) the
 * store of a buffer, in place of the one it had. A generated name that was
 * never bound becomes a buffer. The caller keeps the descriptor.
 *
 * Returns 0. On failure the result is -1, the buffer is unchanged and errno is
 * ENXIO or ENOENT as above, or:
 *   EPERM    the buffer is immutable
 *   EBUSY    the buffer is mapped
 *   EBADF    the descriptor is not open
 *   EINVAL   it is not a kind of memory that the device can import
 *   EACCES   it is read-only
 */
int gemgl_buffer_import(unsigned int name, int fd);

/*
 * A span is a named part of a run, such as one test. Under `gemgl check`, the
 * objects that are created in it and the mistakes that are made in it carry its
 * name. Outside a check these functions do nothing. They need no context.
 *
 * Spans nest within the thread that begins them. A thread that has none works
 * for the thread that has, if there is only one.
 */

/* What happens in it is no part of the spans around it: a shared fixture. */
#define GEMGL_SPAN_SHARED 1u

/*
 * Returns the span's number. That is 0 outside a check, or if 1024 are open,
 * and the other functions take 0 for a span in which nothing happened. The name
 * is copied, and cut to 1023 bytes. The other bits of the flags must be 0.
 */
uint64_t gemgl_span_begin(const char *name, unsigned int flags);

/* Repeats of one mistake are one finding. What is suppressed counts nowhere. */
struct gemgl_span_verdict {
	uint64_t findings; /* The span has failed unless this is 0. */
	uint64_t warnings; /* Under --strict they are findings instead. */
	uint64_t misuses; /* Those of the findings that are not leaks. */
	/* What was created in it and has not been deleted. */
	uint64_t leaked_objects, leaked_bytes;
	/* The findings and warnings with their stacks, to free(); or NULL. */
	char *text;
};

/*
 * Says what an open span has left and done wrong so far, with those inside it.
 * Returns 0. On failure the result is -1, the verdict is all zero and errno is:
 *   EINVAL  the span is not open
 *   ENOSPC  the checker had no room to record all that the span did
 *   EIO     the gemgl command gave no answer
 *   ENOMEM  there is no memory for the text
 */
int gemgl_span_judge(uint64_t span, struct gemgl_span_verdict *verdict);

/*
 * Ends a span, from any thread, with those inside it that are still open.
 * Returns 0, or -1 with errno EINVAL if the span is not open.
 */
int gemgl_span_end(uint64_t span);

#ifdef __cplusplus
}
#endif

#endif
