// SPDX-License-Identifier: MIT
#include "gl/buffers/access.h"

#include "gl/buffers/store.h"

struct operation operation_of(const struct context *ctx,
			      enum operation_type type)
{
	return (struct operation){
		.type = type,
		.command = ctx->command,
		.context = ctx,
		.group = ctx->group,
		.es = ctx->es,
		.robust = ctx->robust,
	};
}

void access_set_buffer(const struct context *ctx, struct buffer_access *access,
		       const struct buffer *buffer)
{
	if (!buffer)
		return;
	access->buffer = observed_buffer(ctx->group, buffer);
	if (buffer->store && (access->flags & ACCESS_READ ||
			      access->route == ROUTE_STORAGE_BLOCK ||
			      access->route == ROUTE_IMAGE_UNIT)) {
		store_clear_to(buffer->store, buffer->size);
		access->contents = buffer->store->memory.data;
	}
	if (buffer->map.pointer) {
		access->map.offset = buffer->map.offset;
		access->map.length = buffer->map.length;
		access->map.access = buffer->map.access;
	}
}

static struct buffer_access direct(const struct context *ctx,
				   const struct buffer *buffer,
				   unsigned int flags, uint64_t offset,
				   uint64_t size)
{
	struct buffer_access access = { .route = ROUTE_DIRECT,
					.flags = flags,
					.slot = -1,
					.offset = offset,
					.size = size };

	access_set_buffer(ctx, &access, buffer);
	return access;
}

static void send(const struct context *ctx, enum operation_type type,
		 const struct buffer_access *accesses, size_t count)
{
	struct operation operation = operation_of(ctx, type);

	operation.buffers = accesses;
	operation.buffer_count = count;
	if (accesses->size)
		observer->operation(&operation);
}

void describe_buffer_range(struct context *ctx, enum operation_type type,
			   const struct buffer *buffer, uint64_t offset,
			   uint64_t size)
{
	static const unsigned int flags[] = {
		[OPERATION_CLEAR] = ACCESS_WRITE,
		[OPERATION_UPLOAD] = ACCESS_WRITE,
		[OPERATION_READ_BACK] = ACCESS_READ,
		[OPERATION_INVALIDATE] = ACCESS_DISCARD,
	};
	struct buffer_access access =
		direct(ctx, buffer, flags[type], offset, size);

	send(ctx, type, &access, 1);
}

void describe_buffer_copy(struct context *ctx, const struct buffer *from,
			  const struct buffer *to, uint64_t from_offset,
			  uint64_t to_offset, uint64_t size)
{
	const struct buffer_access accesses[] = {
		direct(ctx, from, ACCESS_READ, from_offset, size),
		direct(ctx, to, ACCESS_WRITE, to_offset, size),
	};

	send(ctx, OPERATION_COPY, accesses, ARRAY_SIZE(accesses));
}

void describe_new_store(struct context *ctx, const struct buffer *buffer,
			bool filled)
{
	struct buffer_access access = direct(
		ctx, buffer, ACCESS_DISCARD | (filled ? ACCESS_WRITE : 0), 0,
		buffer->size);

	send(ctx, filled ? OPERATION_UPLOAD : OPERATION_ALLOCATE, &access, 1);
}

void describe_map(const struct context *ctx, enum sync_type type,
		  const struct buffer *buffer, uint64_t offset, uint64_t size)
{
	struct buffer_access access = direct(ctx, buffer, 0, offset, size);

	access.contents = buffer->store->memory.data;
	observer->sync(&(struct sync_event){ .type = type,
					     .command = ctx->command,
					     .context = ctx,
					     .group = ctx->group,
					     .buffer = &access });
}

void describe_bind(const struct context *ctx, const struct buffer *buffer)
{
	if (buffer && observer->wants(SYNC_BIND, ctx))
		observer->sync(&(struct sync_event){
			.type = SYNC_BIND,
			.command = ctx->command,
			.context = ctx,
			.group = ctx->group,
			.object = observed_buffer(ctx->group, buffer) });
}

void describe_query_in_buffer(struct context *ctx, const struct buffer *buffer,
			      uint64_t offset, uint64_t size)
{
	struct buffer_access access;

	if (!settings.describes || !buffer)
		return;
	access = direct(ctx, buffer, ACCESS_WRITE, offset, size);
	access.route = ROUTE_QUERY_RESULT;
	send(ctx, OPERATION_COPY, &access, 1);
}
