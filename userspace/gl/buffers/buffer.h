/* SPDX-License-Identifier: MIT */
/* Buffer objects: their references, and their stores and twins. */
#ifndef GEMGL_GL_BUFFERS_BUFFER_H
#define GEMGL_GL_BUFFERS_BUFFER_H

#include "gl/core/state.h"

/* With one reference, and in no table. NULL, with an error, without memory. */
struct buffer *buffer_create(struct context *ctx, GLuint name);
/* Frees a buffer that never got into the name table. */
void buffer_abandon(struct group *group, struct buffer *buffer);
void buffer_destroy(struct group *group, struct buffer *buffer);
/* No buffer is left, and Mesa's share group is gone. */
void buffers_fini(struct group *group);

static inline void buffer_unref(struct group *group, struct buffer *buffer)
{
	if (buffer && !--buffer->refs)
		buffer_destroy(group, buffer);
}

/* Puts @buffer in a binding, and lets go of the old one. Either may be NULL. */
static inline void buffer_assign(struct group *group, struct buffer **binding,
				 struct buffer *buffer)
{
	struct buffer *old = *binding;

	if (buffer)
		buffer->refs++;
	*binding = buffer;
	buffer_unref(group, old);
}

/* Takes the store away. The twin points at it until buffer_set_store(). */
void buffer_drop_store(struct group *group, struct buffer *buffer);
/*
 * Gives @store, which may be NULL, to a buffer that has none, and points the twin
 * at it. It takes over the caller's reference. If Mesa cannot use the memory, it
 * raises an error, leaves the buffer without a store, and returns false.
 */
bool buffer_set_store(struct context *ctx, struct buffer *buffer,
		      struct store *store);
/* The same, for a caller that has more to set before it tells the observer. */
bool buffer_take_store(struct context *ctx, struct buffer *buffer,
		       struct store *store);

enum twin_purpose {
	TWIN_FOR_VERTICES, /* Mesa need not hear of writes and maps. */
	TWIN_FOR_ANYTHING,
};

bool buffer_make_twin(struct context *ctx, struct buffer *buffer,
		      enum twin_purpose purpose);

/* Sees that a buffer, if there is one, has a twin. False with an error. */
static inline bool buffer_need_twin(struct context *ctx, struct buffer *buffer,
				    enum twin_purpose purpose)
{
	return !buffer || buffer->mirrored ||
	       (purpose == TWIN_FOR_VERTICES && buffer->twin) ||
	       buffer_make_twin(ctx, buffer, purpose);
}

static inline GLuint buffer_twin(const struct buffer *buffer)
{
	return buffer ? buffer->twin : 0;
}

static inline GLuint buffer_name(const struct buffer *buffer)
{
	return buffer ? buffer->name : 0;
}

static inline GLsizeiptr buffer_size(const struct buffer *buffer)
{
	return buffer->size;
}

static inline struct buffer *buffer_of_twin(const struct context *ctx,
					    GLuint twin)
{
	return table_get(&ctx->group->twins, twin);
}

/* Mapped in the way that bars other commands from the buffer. */
static inline bool buffer_exclusively_mapped(const struct buffer *buffer)
{
	return buffer->map.pointer &&
	       !(buffer->map.access & GL_MAP_PERSISTENT_BIT);
}

/* Ends our record of a mapping. The caller must unmap the twin. */
void buffer_end_mapping(struct group *group, struct buffer *buffer,
			const char *command);

#endif
