// SPDX-License-Identifier: MIT
#include "gl/objects/naming.h"

#include "renderer/identity.h"

static struct object *generate(struct context *ctx, struct object_scope *scope,
			       enum kind kind, uintptr_t name)
{
	struct object *object =
		object_add(scope, names_of_kind(ctx, kind), kind, name);

	if (!object || !gl_objects_are_followed())
		return object;
	object_tell(object, OBSERVED_GENERATED);
	if (mesa_has_object(kind, name))
		object_create(object, OBSERVED_CREATED);
	return object;
}

struct object *object_generated(struct context *ctx, enum kind kind,
				uintptr_t name)
{
	return name ? generate(ctx, scope_of_kind(ctx, kind), kind, name) :
		      NULL;
}

void objects_generated(struct context *ctx, enum kind kind, GLsizei n,
		       const GLuint *names)
{
	for (GLsizei i = 0; names && ctx->follow.succeeded && i < n; i++)
		object_generated(ctx, kind, names[i]);
}

void shared_framebuffers_generated(struct context *ctx, GLsizei n,
				   const GLuint *names)
{
	for (GLsizei i = 0; names && ctx->follow.succeeded && i < n; i++)
		generate(ctx, &ctx->group->scope, KIND_FRAMEBUFFER, names[i]);
}

struct object *object_discover(struct context *ctx, enum kind kind,
			       uintptr_t name)
{
	struct object *object = object_find(ctx, kind, name);
	enum observed_event how = OBSERVED_CREATED;

	if (object && object->exists)
		return object;
	if (!name || !mesa_has_object(kind, name))
		return NULL;
	if (!object) {
		object = object_add(scope_of_kind(ctx, kind),
				    names_of_kind(ctx, kind), kind, name);
		how = OBSERVED_CREATED_UNGENERATED;
	}
	if (object)
		object_create(object, how);
	return object;
}

static bool is_another_contexts(const struct context *ctx,
				const struct object *object)
{
	return object->scope != &ctx->scope &&
	       object->scope != &ctx->group->scope;
}

/* ARB_shader_objects takes either of these two wherever it takes one. */
static bool is_shader_or_program(struct context *ctx, enum kind kind,
				 uintptr_t name)
{
	return (kind == KIND_SHADER || kind == KIND_PROGRAM) &&
	       (object_find(ctx, KIND_SHADER, name) ||
		object_find(ctx, KIND_PROGRAM, name));
}

void object_check_name(struct context *ctx, enum kind kind, uintptr_t name)
{
	struct observed observed;

	if (!name || !has_events(kind) || object_find(ctx, kind, name) ||
	    is_shader_or_program(ctx, kind, name))
		return;
	observed = observed_in(scope_of_kind(ctx, kind), kind, name);
	observer->object(OBSERVED_NAME_UNKNOWN, &observed);
}

void object_named(enum kind kind, uintptr_t name)
{
	struct context *ctx = current_context;

	if (!ctx || !has_events(kind))
		return;
	lock_acquire(&ctx->group->lock);
	object_check_name(ctx, kind, name);
	lock_release(&ctx->group->lock);
}

void object_used(struct context *ctx, enum kind kind, uintptr_t name)
{
	struct object *object = object_find(ctx, kind, name);

	/* The program relies on sharing framebuffers, as Mesa allows. */
	if (object && is_another_contexts(ctx, object)) {
		object_tell(object, OBSERVED_USING_FOREIGN);
		object_move(object, &ctx->group->scope);
	}
	/* glNewList() means to make one, and no_error has its check beforehand. */
	if (!object && kind != KIND_LIST && !ctx->no_error)
		object_check_name(ctx, kind, name);

	if (!object_discover(ctx, kind, name) && !object && name &&
	    has_events(kind)) {
		struct observed observed =
			observed_in(scope_of_kind(ctx, kind), kind, name);

		observer->object(OBSERVED_BIND_REFUSED, &observed);
	}
}

void object_labelled(struct context *ctx, enum kind kind, uintptr_t name)
{
	struct object *object =
		kind < KIND_COUNT ? object_find(ctx, kind, name) : NULL;
	char label[256];

	if (!object)
		return;
	mesa_label(kind, name, label, sizeof(label));
	object_set_label(object, label);
}
