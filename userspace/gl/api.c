// SPDX-License-Identifier: MIT
/* The functions of <gemgl.h>. */
#include <errno.h>
#include <gemgl.h>

#include "gl/attach.h"
#include "gl/buffers/allocate.h"
#include "gl/buffers/names.h"
#include "gl/buffers/store.h"
#include "gl/buffers/use.h"
#include "gl/core/command.h"
#include "gl/core/groups.h"
#include "gl/core/observe.h"
#include "gl/images/sharing.h"
#include "renderer/identity.h"
#include "util/complain.h"

PUBLIC uint32_t gemgl_buffer_handle(unsigned int name)
{
	struct context *ctx = current_context;
	const struct buffer *buffer;
	uint32_t handle;

	if (!ctx)
		return 0;
	lock_acquire(&ctx->group->lock);
	buffer = names_find(ctx, name);
	handle = buffer && buffer->store ? buffer->store->memory.handle : 0;
	lock_release(&ctx->group->lock);
	return handle;
}

static uint32_t image_handle(enum kind kind, GLuint name)
{
	struct image *image = sharing_source(current_context, kind, name);
	uint32_t handle = image ? image->charge.handle : 0;

	image_unref(image);
	return handle;
}

PUBLIC uint32_t gemgl_texture_handle(unsigned int name)
{
	return image_handle(KIND_TEXTURE, name);
}

PUBLIC uint32_t gemgl_renderbuffer_handle(unsigned int name)
{
	return image_handle(KIND_RENDERBUFFER, name);
}

PUBLIC int64_t gemgl_live_objects(unsigned int type)
{
	static atomic_uint warned;
	enum kind kind = kind_of_identifier(type);

	if (kind == KIND_BUFFER)
		return (int64_t)groups_count_buffers();
	if (kind == KIND_COUNT) {
		errno = EINVAL;
		return -1;
	}
	if (settings_load() && is_selected(kind))
		return (int64_t)objects_alive(kind);
	/* A test that compares two counts would pass in silence. */
	if (!(atomic_fetch_or(&warned, BIT(kind)) & BIT(kind)))
		complain(
			"gemgl_live_objects() cannot count %s; set GEMGL_OBJECTS=%s, or run under gemgl check",
			kinds[kind].plural, kinds[kind].word);
	errno = ENOTSUP;
	return -1;
}

PUBLIC uint64_t gemgl_live_handles(void)
{
	struct device_counters counters;

	device_query(&counters);
	return counters.handles;
}

PUBLIC uint64_t gemgl_live_bytes(void)
{
	struct device_counters counters;

	device_query(&counters);
	return counters.bytes;
}

/* Anything else that holds the store would go on using the old memory. */
static bool can_move(struct context *ctx, const struct buffer *buffer)
{
	if (buffer->map.pointer || (buffer->immutable && buffer->twin))
		return false;
	if (buffer->store->uses)
		uses_finish(ctx);
	return buffer->store->refs == 1;
}

static int move_to_shareable(struct context *ctx, struct buffer *buffer)
{
	struct group *group = ctx->group;
	const struct store *old = buffer->store;
	struct store *store;
	int error;

	if (!can_move(ctx, buffer))
		return -EBUSY;
	store = store_new(group);
	if (!store)
		return -ENOMEM;
	error = device_alloc_shareable(&group->pool, buffer->size,
				       &store->memory);
	if (error) {
		store_abandon(group, store);
		return error;
	}

	store->initialized = buffer->size;
	store_begin_access(store);
	memcpy(store->memory.data, old->memory.data, old->initialized);
	store_end_access(store);
	buffer_drop_store(group, buffer);
	return buffer_set_store(ctx, buffer, store) ? 0 : -ENOMEM;
}

static int export_buffer(struct context *ctx, GLuint name, int unused)
{
	struct buffer *buffer = names_find(ctx, name);
	int error = 0;

	if (!buffer)
		return -ENOENT;
	if (!buffer->store)
		return -ENODATA;
	if (!buffer->store->memory.shared)
		error = move_to_shareable(ctx, buffer);
	return error ? error : device_export(&buffer->store->memory);
}

static int import_buffer(struct context *ctx, GLuint name, int fd)
{
	struct buffer *buffer = names_find(ctx, name);
	struct group *group = ctx->group;
	struct store *store;
	int error;

	if (!names_contains(ctx, name))
		return -ENOENT;
	if (buffer && buffer->immutable)
		return -EPERM;
	if (buffer && buffer->map.pointer)
		return -EBUSY;
	store = store_new(group);
	if (!store)
		return -ENOMEM;
	error = device_import(&group->pool, fd, &store->memory);
	if (error) {
		store_abandon(group, store);
		return error;
	}

	store->initialized = store->memory.size;
	/* No twin could be made of it. */
	error = store->memory.size > UINT32_MAX ? -EFBIG : -ENOMEM;
	buffer = error == -EFBIG ? NULL : names_bindable(ctx, name);
	if (!buffer) {
		store_unref(group, store);
		return error;
	}
	buffer_drop_store(group, buffer);
	buffer->storage_flags = MUTABLE_STORAGE_FLAGS;
	return buffer_set_store(ctx, buffer, store) ? 0 : -ENOMEM;
}

static int share(const char *command,
		 int (*body)(struct context *ctx, GLuint name, int fd),
		 GLuint name, int fd)
{
	struct context *ctx = current_context;
	int result = ctx ? -EBUSY : -ENXIO;

	if (ctx && !context_inside_begin(ctx, command)) {
		context_lock(ctx, command);
		result = body(ctx, name, fd);
		context_leave(ctx);
	}
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

PUBLIC int gemgl_buffer_export(unsigned int name)
{
	return share(__func__, export_buffer, name, -1);
}

PUBLIC int gemgl_buffer_import(unsigned int name, int fd)
{
	return share(__func__, import_buffer, name, fd);
}

/* A program gets here if it is not checked, or the checker was not preloaded. */
PUBLIC uint64_t gemgl_span_begin(const char *name, unsigned int flags)
{
	observer_load();
	return observer && observer->span_begin ?
		       observer->span_begin(name, flags) :
		       0;
}

PUBLIC int gemgl_span_judge(uint64_t span, struct gemgl_span_verdict *verdict)
{
	*verdict = (struct gemgl_span_verdict){};
	return span && observer && observer->span_judge ?
		       observer->span_judge(span, verdict) :
		       0;
}

PUBLIC int gemgl_span_end(uint64_t span)
{
	return span && observer && observer->span_end ?
		       observer->span_end(span) :
		       0;
}
