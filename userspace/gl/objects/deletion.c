// SPDX-License-Identifier: MIT
#include "gl/objects/deletion.h"

#include "gl/buffers/names.h"
#include "gl/objects/bindings.h"
#include "renderer/identity.h"

static uint32_t kinds_with_name(struct context *ctx, uintptr_t name)
{
	uint32_t set = name <= UINT32_MAX && names_find(ctx, name) ?
			       BIT(KIND_BUFFER) :
			       0;

	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		const struct object *object =
			KINDS_OF_GL & ~BIT(KIND_BUFFER) & BIT(kind) ?
				object_find(ctx, kind, name) :
				NULL;

		if (object && !object->deleted)
			set |= BIT(kind);
	}
	return set;
}

static void tell_stray(struct context *ctx, const struct object_scope *scope,
		       enum kind kind, uintptr_t name)
{
	struct observed observed = observed_in(scope, kind, name);

	if (has_events(kind))
		observer->stray_delete(&observed, kinds_with_name(ctx, name));
}

/* GL takes a deleted object out of this context's bindings and bound framebuffers. */
static void unbind(struct context *ctx, const struct object *object)
{
	if (object->kind == KIND_PROGRAM)
		return;
	holds_remove(&ctx->bindings, object);
	for (enum point point = POINT_DRAW_FRAMEBUFFER;
	     object->refs > 1 && point <= POINT_READ_FRAMEBUFFER; point++) {
		struct object *framebuffer = bound_object(ctx, point);

		if (framebuffer)
			holds_remove(&framebuffer->holds, object);
	}
}

void object_delete_in(struct context *ctx, struct object *object)
{
	/* A shader or a program that is still held may be deleted again. */
	if (object->deleted)
		return;
	if (object->scope != &ctx->scope && object->scope != &ctx->group->scope)
		object_tell(object, OBSERVED_DELETING_FOREIGN);
	unbind(ctx, object);
	object->deleted_in = ctx;
	object_delete(object);
}

/*
 * Whether a name that has no record is one that the program may not delete. Mesa
 * is not asked about framebuffers: unlike other drivers, it keeps them when their
 * context is gone.
 */
static bool is_unknown(enum kind kind, uintptr_t name)
{
	return kind == KIND_FRAMEBUFFER || !mesa_has_object(kind, name);
}

void object_deleting(struct context *ctx, enum kind kind, uintptr_t name)
{
	struct object *object = object_find(ctx, kind, name);

	if (object)
		object_delete_in(ctx, object);
	else if (name && has_events(kind) && is_unknown(kind, name))
		tell_stray(ctx, scope_of_kind(ctx, kind), kind, name);
}

static bool comes_earlier(const GLuint *names, GLsizei at)
{
	for (GLsizei i = 0; i < at; i++)
		if (names[i] == names[at])
			return true;
	return false;
}

static void delete_names(struct context *ctx, const struct object_scope *scope,
			 enum kind kind, GLsizei n, const GLuint *names)
{
	for (GLsizei i = 0; names && i < n; i++) {
		struct object *object = object_find(ctx, kind, names[i]);

		if (object)
			object_delete_in(ctx, object);
		else if (names[i] && (is_unknown(kind, names[i]) ||
				      comes_earlier(names, i)))
			tell_stray(ctx, scope, kind, names[i]);
	}
}

void objects_deleting(struct context *ctx, enum kind kind, GLsizei n,
		      const GLuint *names)
{
	delete_names(ctx, scope_of_kind(ctx, kind), kind, n, names);
}

void shared_framebuffers_deleting(struct context *ctx, GLsizei n,
				  const GLuint *names)
{
	delete_names(ctx, &ctx->group->scope, KIND_FRAMEBUFFER, n, names);
}

void shader_or_program_deleting(struct context *ctx, GLuint name)
{
	object_deleting(ctx,
			mesa_has_object(KIND_SHADER, name) ? KIND_SHADER :
							     KIND_PROGRAM,
			name);
}
