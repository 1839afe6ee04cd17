/* SPDX-License-Identifier: MIT */
/* The commands that read and write a buffer's contents. */
#ifndef GEMGL_GL_BUFFERS_DATA_H
#define GEMGL_GL_BUFFERS_DATA_H

#include "gl/core/error.h"

void data_write(struct context *ctx, struct buffer *buffer, GLintptr offset,
		GLsizeiptr size, const void *data);
void data_read(struct context *ctx, struct buffer *buffer, GLintptr offset,
	       GLsizeiptr size, void *data);
void data_copy(struct context *ctx, struct buffer *from, struct buffer *to,
	       GLintptr from_offset, GLintptr to_offset, GLsizeiptr size);
void data_clear(struct context *ctx, struct buffer *buffer,
		GLenum internalformat, GLintptr offset, GLsizeiptr size,
		GLenum format, GLenum type, const void *data);
/* The contents stay: nothing is gained by dropping them. */
void data_invalidate(struct context *ctx, struct buffer *buffer,
		     GLintptr offset, GLsizeiptr size);

/* Tells Mesa of writes that went past the context's @written_twin. */
void data_touch_written(struct context *ctx);

/* Whether a range lies within @limit bytes. False with an error. */
static inline bool data_check_range(struct context *ctx, GLintptr offset,
				    GLsizeiptr size, GLsizeiptr limit)
{
	return likely(offset >= 0 && size >= 0 && size <= limit - offset) ||
	       error_raise(ctx, GL_INVALID_VALUE,
			   "offset %td and size %td are not within %td bytes",
			   (ptrdiff_t)offset, (ptrdiff_t)size,
			   (ptrdiff_t)limit);
}

/* Fills a range that has become undefined. The caller tests settings.poisons. */
void data_poison(struct context *ctx, struct buffer *buffer, uint64_t offset,
		 uint64_t size);

#endif
