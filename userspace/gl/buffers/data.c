// SPDX-License-Identifier: MIT
#include "gl/buffers/data.h"

#include "gl/buffers/access.h"
#include "gl/buffers/buffer.h"
#include "gl/buffers/poison.h"
#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/undefined.h"
#include "renderer/twin.h"

static bool check_unmapped(struct context *ctx, const struct buffer *buffer)
{
	return !buffer_exclusively_mapped(buffer) ||
	       error_raise(ctx, GL_INVALID_OPERATION, "buffer %u is mapped",
			   buffer->name);
}

/* The range is in the buffer and clear of a mapping. */
static inline bool check_writable_range(struct context *ctx,
					const struct buffer *buffer,
					GLintptr offset, GLsizeiptr size)
{
	const struct mapping *map = &buffer->map;

	if (!data_check_range(ctx, offset, size, buffer->size))
		return false;
	return likely(!map->pointer) || offset + size <= map->offset ||
	       offset >= map->offset + map->length ||
	       check_unmapped(ctx, buffer);
}

NOINLINE void data_touch_written(struct context *ctx)
{
	const struct buffer *buffer = buffer_of_twin(ctx, ctx->written_twin);

	ctx->stale &= ~NEED_TOUCH;
	/* Mapping the twin has dropped the caches already. */
	if (buffer && buffer->size && !buffer_exclusively_mapped(buffer)) {
		error_mute(ctx);
		twin_touch(buffer->twin);
		error_unmute(ctx);
	}
}

/*
 * A write through the twin waits for the draws that read it, and is slow. After
 * one such write no draw is left, so later ones can go straight to memory. Mesa
 * must then drop its caches before the next draw, which NEED_TOUCH sees to.
 */
static inline void write_mirrored(struct context *ctx, struct buffer *buffer,
				  GLintptr offset, GLsizeiptr size,
				  const void *data)
{
	if (ctx->written_twin == buffer->twin) {
		memcpy(buffer->store->memory.data + offset, data, size);
		ctx->stale |= NEED_TOUCH;
		return;
	}
	if (ctx->stale & NEED_TOUCH)
		data_touch_written(ctx);
	twin_write(buffer->twin, offset, size, data);
	ctx->written_twin = buffer->twin;
}

static inline void write_range(struct context *ctx, struct buffer *buffer,
			       GLintptr offset, GLsizeiptr size,
			       const void *data)
{
	struct store *store = buffer->store;

	store_will_write(store, offset, size);
	if (likely(!buffer->mirrored && !store->memory.shared)) {
		memcpy(store->memory.data + offset, data, size);
		return;
	}
	use_await(ctx, store);
	store_begin_access(store);
	if (buffer->mirrored)
		write_mirrored(ctx, buffer, offset, size, data);
	else
		memcpy(store->memory.data + offset, data, size);
	store_end_access(store);
}

NOINLINE void data_poison(struct context *ctx, struct buffer *buffer,
			  uint64_t offset, uint64_t size)
{
	struct observed observed = observed_buffer(ctx->group, buffer);
	enum fill fill = size ? observe_undefined(&observed, ctx->command) :
				FILL_NONE;
	unsigned char chunk[4096];

	for (uint64_t done = 0; fill && done < size; done += sizeof(chunk)) {
		size_t part = MIN(size - done, sizeof(chunk));

		poison_bytes(fill, offset + done, chunk, part);
		write_range(ctx, buffer, offset + done, part, chunk);
	}
}

/* The caller ends the access. */
static const void *begin_read(struct context *ctx, struct store *store,
			      GLintptr offset, GLsizeiptr size)
{
	use_await(ctx, store);
	store_clear_to(store, offset + size);
	store_begin_access(store);
	return store->memory.data + offset;
}

void data_write(struct context *ctx, struct buffer *buffer, GLintptr offset,
		GLsizeiptr size, const void *data)
{
	if (!check_writable_range(ctx, buffer, offset, size))
		return;
	if (unlikely(buffer->immutable) &&
	    !(buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT)) {
		error_report(ctx, GL_INVALID_OPERATION,
			     "buffer %u lacks GL_DYNAMIC_STORAGE_BIT",
			     buffer->name);
		return;
	}
	if (!size || !data)
		return;
	if (unlikely(settings.describes))
		describe_buffer_range(ctx, OPERATION_UPLOAD, buffer, offset,
				      size);
	write_range(ctx, buffer, offset, size, data);
}

void data_read(struct context *ctx, struct buffer *buffer, GLintptr offset,
	       GLsizeiptr size, void *data)
{
	if (!data_check_range(ctx, offset, size, buffer->size) ||
	    !check_unmapped(ctx, buffer) || !size || !data)
		return;
	if (unlikely(settings.describes))
		describe_buffer_range(ctx, OPERATION_READ_BACK, buffer, offset,
				      size);
	memcpy(data, begin_read(ctx, buffer->store, offset, size), size);
	store_end_access(buffer->store);
	if (unlikely(settings.poisons))
		output_bytes(ctx, data, size);
}

void data_copy(struct context *ctx, struct buffer *from, struct buffer *to,
	       GLintptr from_offset, GLintptr to_offset, GLsizeiptr size)
{
	if (!check_unmapped(ctx, from) || !check_unmapped(ctx, to) ||
	    !data_check_range(ctx, from_offset, size, from->size) ||
	    !data_check_range(ctx, to_offset, size, to->size))
		return;
	if (from == to && from_offset + size > to_offset &&
	    to_offset + size > from_offset) {
		error_report(ctx, GL_INVALID_VALUE, "the ranges overlap");
		return;
	}
	if (!size)
		return;
	if (unlikely(settings.describes))
		describe_buffer_copy(ctx, from, to, from_offset, to_offset,
				     size);
	write_range(ctx, to, to_offset, size,
		    begin_read(ctx, from->store, from_offset, size));
	store_end_access(from->store);
}

/* Mesa checks and converts the value, and fills the store through the twin. */
void data_clear(struct context *ctx, struct buffer *buffer,
		GLenum internalformat, GLintptr offset, GLsizeiptr size,
		GLenum format, GLenum type, const void *data)
{
	struct store *store = buffer->store;

	if (!check_writable_range(ctx, buffer, offset, size) ||
	    !buffer_need_twin(ctx, buffer, TWIN_FOR_ANYTHING))
		return;
	if (store) {
		use_await(ctx, store);
		store_begin_access(store);
	}
	error_collect(ctx);
	twin_clear(buffer->twin, internalformat, offset, size, format, type,
		   data);
	if (error_collect(ctx) && store && size) {
		store_will_write(store, offset, size);
		if (unlikely(settings.describes))
			describe_buffer_range(ctx, OPERATION_CLEAR, buffer,
					      offset, size);
	}
	if (store)
		store_end_access(store);
}

void data_invalidate(struct context *ctx, struct buffer *buffer,
		     GLintptr offset, GLsizeiptr size)
{
	if (!check_writable_range(ctx, buffer, offset, size))
		return;
	if (settings.describes)
		describe_buffer_range(ctx, OPERATION_INVALIDATE, buffer, offset,
				      size);
	if (settings.poisons)
		data_poison(ctx, buffer, offset, size);
}
