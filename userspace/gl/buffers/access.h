/* SPDX-License-Identifier: MIT */
/* Buffers, in the words of gl/operation.h. */
#ifndef GEMGL_GL_BUFFERS_ACCESS_H
#define GEMGL_GL_BUFFERS_ACCESS_H

#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/sync_event.h"

/* The members that every operation of the command in progress has. */
struct operation operation_of(const struct context *ctx,
			      enum operation_type type);
/* Fills in the buffer, which may be NULL, of an access that has its flags. */
void access_set_buffer(const struct context *ctx, struct buffer_access *access,
		       const struct buffer *buffer);

/*
 * These send the operation of one of our own commands. They are exported, so no
 * wrapper can stand before them. The caller tests settings.describes.
 */
COLD void describe_buffer_range(struct context *ctx, enum operation_type type,
				const struct buffer *buffer, uint64_t offset,
				uint64_t size);
COLD void describe_buffer_copy(struct context *ctx, const struct buffer *from,
			       const struct buffer *to, uint64_t from_offset,
			       uint64_t to_offset, uint64_t size);
COLD void describe_new_store(struct context *ctx, const struct buffer *buffer,
			     bool filled);
/* Sends a sync event about a range of the map, from the buffer's start. */
COLD void describe_map(const struct context *ctx, enum sync_type type,
		       const struct buffer *buffer, uint64_t offset,
		       uint64_t size);
/* Sends SYNC_BIND, if that is wanted. @buffer may be NULL. */
COLD void describe_bind(const struct context *ctx, const struct buffer *buffer);
/* After glGetQueryBufferObject*(). This one tests for itself. */
void describe_query_in_buffer(struct context *ctx, const struct buffer *buffer,
			      uint64_t offset, uint64_t size);

#endif
