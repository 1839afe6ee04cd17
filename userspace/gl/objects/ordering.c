// SPDX-License-Identifier: MIT
#include "gl/objects/ordering.h"

#include <string.h>

#include "gl/buffers/access.h"
#include "gl/objects/bindings.h"
#include "renderer/identity.h"

#define REGION_BARRIERS                                                       \
	(GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT |         \
	 GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT | \
	 GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT)

static void send(struct sync_event *event)
{
	const struct context *ctx = current_context;

	if (!settings.describes)
		return;
	event->context = ctx;
	event->group = ctx ? ctx->group : NULL;
	observer->sync(event);
}

void ordering_tell(const char *command, enum sync_type type)
{
	if (current_context)
		send(&(struct sync_event){ .type = type, .command = command });
}

void ordering_tell_about(const char *command, enum sync_type type,
			 enum kind kind, uintptr_t name)
{
	if (name)
		send(&(struct sync_event){
			.type = type,
			.command = command,
			.object = { .kind = kind, .name = name } });
}

void ordering_client_wait(const char *command, enum kind kind, uintptr_t name,
			  bool flushes, bool blocks, bool signalled)
{
	send(&(struct sync_event){ .type = SYNC_CLIENT_WAIT,
				   .command = command,
				   .object = { .kind = kind, .name = name },
				   .flushes = flushes,
				   .blocks = blocks,
				   .signalled = signalled });
}

void ordering_sync_file(const char *command, enum sync_type type,
			uintptr_t egl_sync, uint64_t file_id)
{
	send(&(struct sync_event){
		.type = type,
		.command = command,
		.object = { .kind = KIND_EGL_SYNC, .name = egl_sync },
		.file_id = file_id });
}

void ordering_barrier(const char *command, GLbitfield barriers)
{
	send(&(struct sync_event){ .type = SYNC_BARRIER,
				   .command = command,
				   .barriers = barriers });
}

void ordering_barrier_by_region(const char *command, GLbitfield barriers)
{
	if (barriers == GL_ALL_BARRIER_BITS || !(barriers & ~REGION_BARRIERS))
		ordering_barrier(command, barriers & REGION_BARRIERS);
}

void ordering_fence(const char *command, enum sync_type type, GLsync sync)
{
	ordering_tell_about(command, type, KIND_SYNC, (uintptr_t)sync);
}

void ordering_client_wait_sync(const char *command, GLsync sync,
			       GLbitfield flags, GLuint64 timeout,
			       GLenum result)
{
	if (result && result != GL_WAIT_FAILED)
		ordering_client_wait(command, KIND_SYNC, (uintptr_t)sync,
				     flags & GL_SYNC_FLUSH_COMMANDS_BIT,
				     timeout, result != GL_TIMEOUT_EXPIRED);
}

void ordering_get_sync(const char *command, GLsync sync, GLenum pname,
		       GLsizei count, const GLint *values)
{
	if (sync && pname == GL_SYNC_STATUS && count > 0 && values)
		ordering_client_wait(command, KIND_SYNC, (uintptr_t)sync, false,
				     false, *values == GL_SIGNALED);
}

void ordering_get_query(struct context *ctx, const char *command, GLuint query,
			GLenum pname, const void *result)
{
	/* The result has 32 bits or 64, and is little-endian. */
	uint32_t available = 0;

	if (ctx->bound[TARGET_QUERY] || !result)
		return;
	if (pname == GL_QUERY_RESULT_AVAILABLE)
		memcpy(&available, result, sizeof(available));
	if (available || pname == GL_QUERY_RESULT)
		ordering_client_wait(command, KIND_QUERY, query, false, false,
				     true);
}

void ordering_end_query(struct context *ctx, const char *command, GLenum target,
			GLuint index)
{
	GLuint query;

	if (context_inside_begin(ctx, NULL))
		return;
	context_lock(ctx, command);
	error_mute(ctx);
	query = mesa_active_query(target, index);
	error_unmute(ctx);
	context_leave(ctx);
	ordering_tell_about(command, SYNC_FENCE, KIND_QUERY, query);
}

static void bound_image_holder(const struct context *ctx,
			       const struct object *object)
{
	if (object->buffer)
		describe_bind(ctx, object->buffer);
	else if (object->image)
		send(&(struct sync_event){ .type = SYNC_BIND,
					   .command = ctx->command,
					   .object = observed_object(object) });
}

static void bound_vertex_array(const struct context *ctx)
{
	const struct vertex_array *array = ctx->vertex_array;

	for (uint32_t slots = array->occupied; slots; slots &= slots - 1)
		describe_bind(ctx, array->slots[__builtin_ctz(slots)]);
	describe_bind(ctx, array->element);
}

static void bound_name(struct context *ctx, enum kind kind, GLuint name)
{
	const struct object *object;

	if (kind == KIND_VERTEX_ARRAY) {
		bound_vertex_array(ctx);
	} else if (kind == KIND_FEEDBACK) {
		for (size_t i = 0; i < FEEDBACK_BINDINGS; i++)
			describe_bind(ctx, ctx->feedback->buffers[i]);
	} else if ((object = object_find(ctx, kind, name))) {
		bound_image_holder(ctx, object);
		table_for_each(entry, &object->holds)
			bound_image_holder(ctx, entry->value);
	}
}

void ordering_bound(struct context *ctx, const char *command, enum kind kind,
		    GLsizei count, const GLuint *names)
{
	/* Mesa reads no names from an array that has more than it has units. */
	if (!names || count > MAX_UNITS || !observer->wants(SYNC_BIND, ctx))
		return;
	context_lock(ctx, command);
	for (GLsizei i = 0; i < count; i++)
		bound_name(ctx, kind, names[i]);
	context_leave(ctx);
}

void ordering_bound_one(struct context *ctx, const char *command,
			enum kind kind, GLuint name)
{
	ordering_bound(ctx, command, kind, 1, &name);
}

void ordering_pointer_set(struct context *ctx, const char *command)
{
	if (!observer->wants(SYNC_BIND, ctx))
		return;
	context_lock(ctx, command);
	describe_bind(ctx, ctx->bound[TARGET_ARRAY]);
	context_leave(ctx);
}
