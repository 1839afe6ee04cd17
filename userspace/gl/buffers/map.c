// SPDX-License-Identifier: MIT
#include "gl/buffers/map.h"

#include "gl/buffers/access.h"
#include "gl/buffers/buffer.h"
#include "gl/buffers/data.h"
#include "gl/buffers/poison.h"
#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/observe.h"
#include "renderer/twin.h"

#define READ_WRITE (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT)
#define WRITE_ONLY_HINTS                                              \
	(GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | \
	 GL_MAP_UNSYNCHRONIZED_BIT)
#define NEEDS_STORAGE_FLAG \
	(READ_WRITE | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT)
#define KNOWN_ACCESS \
	(NEEDS_STORAGE_FLAG | WRITE_ONLY_HINTS | GL_MAP_FLUSH_EXPLICIT_BIT)

static const struct {
	GLenum mode;
	GLbitfield access;
} modes[] = {
	{ GL_READ_ONLY, GL_MAP_READ_BIT },
	{ GL_WRITE_ONLY, GL_MAP_WRITE_BIT },
	{ GL_READ_WRITE, READ_WRITE },
};

static GLbitfield access_of_mode(GLenum mode)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		if (modes[i].mode == mode)
			return modes[i].access;
	return 0;
}

GLenum map_mode(const struct context *ctx, const struct buffer *buffer)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		if (modes[i].access == (buffer->map.access & READ_WRITE))
			return modes[i].mode;
	return ctx->es ? GL_WRITE_ONLY : GL_READ_WRITE;
}

bool map_check_mode(struct context *ctx, GLenum mode)
{
	return (ctx->es ? mode == GL_WRITE_ONLY : access_of_mode(mode)) ||
	       error_raise(ctx, GL_INVALID_ENUM, "access 0x%04x", mode);
}

static const char *access_problem(const struct buffer *buffer,
				  GLbitfield access)
{
	if (!(access & READ_WRITE))
		return "the access is neither read nor write";
	if ((access & GL_MAP_READ_BIT) && (access & WRITE_ONLY_HINTS))
		return "a read cannot invalidate or be unsynchronized";
	if ((access & GL_MAP_FLUSH_EXPLICIT_BIT) &&
	    !(access & GL_MAP_WRITE_BIT))
		return "only a write can be flushed";
	if (access & NEEDS_STORAGE_FLAG & ~buffer->storage_flags)
		return "the buffer's storage flags do not allow this access";
	return NULL;
}

/* Where several errors apply, this order gives the one that Mesa gives. */
static bool check_map(struct context *ctx, const struct buffer *buffer,
		      GLintptr offset, GLsizeiptr length, GLbitfield access)
{
	const char *problem = access_problem(buffer, access);

	if (offset < 0 || length < 0)
		return data_check_range(ctx, offset, length, buffer->size);
	if (!length)
		return error_raise(ctx, GL_INVALID_OPERATION,
				   "the length is zero");
	if (access & ~KNOWN_ACCESS)
		return error_raise(ctx, GL_INVALID_VALUE,
				   "unknown bits in access 0x%x", access);
	if (problem)
		return error_raise(ctx, GL_INVALID_OPERATION, "%s", problem);
	if (!data_check_range(ctx, offset, length, buffer->size))
		return false;
	return !buffer->map.pointer ||
	       error_raise(ctx, GL_INVALID_OPERATION,
			   "buffer %u is already mapped", buffer->name);
}

/* Mesa waits for what it knows to read the store. */
NOINLINE static bool map_twin(struct context *ctx, const struct buffer *buffer,
			      GLintptr offset, GLsizeiptr length,
			      GLbitfield access)
{
	if (!twin_map(buffer->twin, offset, length, access))
		return error_no_memory(ctx);
	/* Draws must go on working under a persistent mapping. */
	if (access & GL_MAP_PERSISTENT_BIT)
		twin_unmap(buffer->twin);
	return true;
}

/* Fills what the map gives up, or shows the observer what it is for reading. */
COLD static void poison_for_map(struct context *ctx, struct buffer *buffer,
				GLintptr offset, GLsizeiptr length,
				GLbitfield access)
{
	if (access & GL_MAP_INVALIDATE_BUFFER_BIT)
		data_poison(ctx, buffer, 0, buffer->size);
	else if (access & GL_MAP_INVALIDATE_RANGE_BIT)
		data_poison(ctx, buffer, offset, length);
	/* Pixels were shown as they went into their buffer, without its padding. */
	if (access & GL_MAP_WRITE_BIT || buffer == ctx->bound[TARGET_PACK])
		return;
	store_clear_to(buffer->store, offset + length);
	output_bytes(ctx, buffer->store->memory.data + offset, length);
}

void *map_range(struct context *ctx, struct buffer *buffer, GLintptr offset,
		GLsizeiptr length, GLbitfield access)
{
	struct store *store = buffer->store;

	if (!check_map(ctx, buffer, offset, length, access))
		return NULL;
	if (unlikely(observer) &&
	    !observe_may_map(ctx->group, buffer, length)) {
		error_report(ctx, GL_OUT_OF_MEMORY,
			     "this map was chosen to fail");
		return NULL;
	}
	if (!(access & GL_MAP_UNSYNCHRONIZED_BIT))
		use_await(ctx, store);
	if (unlikely(settings.poisons))
		poison_for_map(ctx, buffer, offset, length, access);
	if (buffer->mirrored && !map_twin(ctx, buffer, offset, length, access))
		return NULL;

	/*
	 * There is no telling which bytes the program will write. An observer
	 * also looks for writes outside the range.
	 */
	store_clear_to(store, observer ? buffer->size : offset + length);
	store_begin_access(store);
	buffer->map = (struct mapping){ store->memory.data + offset, offset,
					length, access, NULL };
	if (unlikely(observer)) {
		observe_map(ctx->group, buffer);
		if (settings.describes)
			describe_map(ctx, SYNC_MAP, buffer, offset, length);
	}
	return buffer->map.pointer;
}

void *map_whole(struct context *ctx, struct buffer *buffer, GLenum mode)
{
	return map_range(ctx, buffer, 0, buffer->size, access_of_mode(mode));
}

static bool check_mapped(struct context *ctx, const struct buffer *buffer)
{
	return buffer->map.pointer ||
	       error_raise(ctx, GL_INVALID_OPERATION, "buffer %u is not mapped",
			   buffer->name);
}

void map_flush(struct context *ctx, struct buffer *buffer, GLintptr offset,
	       GLsizeiptr length)
{
	bool fits;

	if (offset >= 0 && length >= 0) {
		if (!check_mapped(ctx, buffer))
			return;
		if (!(buffer->map.access & GL_MAP_FLUSH_EXPLICIT_BIT)) {
			error_report(
				ctx, GL_INVALID_OPERATION,
				"not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
			return;
		}
	}
	fits = data_check_range(ctx, offset, length, buffer->map.length);
	if (unlikely(settings.describes) && offset >= 0 && length > 0)
		describe_map(ctx,
			     fits ? SYNC_FLUSH_RANGE : SYNC_FLUSH_RANGE_REFUSED,
			     buffer, (uint64_t)buffer->map.offset + offset,
			     length);
	if (!fits)
		return;
	store_end_access(buffer->store);
	store_begin_access(buffer->store);
}

NOINLINE void map_end(struct context *ctx, struct buffer *buffer)
{
	if (buffer->mirrored && buffer_exclusively_mapped(buffer))
		twin_unmap(buffer->twin);
	buffer_end_mapping(ctx->group, buffer, ctx->command);
}

GLboolean map_unmap(struct context *ctx, struct buffer *buffer)
{
	if (!check_mapped(ctx, buffer))
		return GL_FALSE;
	if (unlikely(settings.describes))
		describe_map(ctx, SYNC_UNMAP, buffer, buffer->map.offset,
			     buffer->map.length);
	map_end(ctx, buffer);
	return GL_TRUE;
}
