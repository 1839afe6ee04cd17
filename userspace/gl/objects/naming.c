// SPDX-License-Identifier: MIT
#include "gl/objects/naming.h"

#include "gl/objects/steps.h"
#include "renderer/identity.h"

static void generate(struct context *ctx, struct object_scope *scope,
		     enum kind kind, uintptr_t name)
{
	struct object *object;

	if (!name || !ctx->watch->succeeded)
		return;
	object = object_add(scope, names_of_kind(ctx, kind), kind, name);
	if (!object)
		return;
	object_tell(object, OBSERVED_GENERATED);
	if (mesa_has_object(kind, name))
		object_create(object, OBSERVED_CREATED);
}

void object_generated(struct context *ctx, enum kind kind, uintptr_t name)
{
	generate(ctx, scope_of_kind(ctx, kind), kind, name);
}

void objects_generated(struct context *ctx, enum kind kind, GLsizei n,
		       const GLuint *names)
{
	for (GLsizei i = 0; names && ctx->watch->succeeded && i < n; i++)
		object_generated(ctx, kind, names[i]);
}

void shared_framebuffers_generated(struct context *ctx, GLsizei n,
				   const GLuint *names)
{
	for (GLsizei i = 0; names && ctx->watch->succeeded && i < n; i++)
		generate(ctx, &ctx->group->watch->scope, KIND_FRAMEBUFFER,
			 names[i]);
}

void lists_generated(struct context *ctx, GLuint first, GLsizei range)
{
	for (GLsizei i = 0; first && i < range; i++)
		object_generated(ctx, KIND_LIST, first + i);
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
	return object->scope != &ctx->watch->scope &&
	       object->scope != &ctx->group->watch->scope;
}

void object_used(struct context *ctx, enum kind kind, uintptr_t name)
{
	struct object *object = object_find(ctx, kind, name);

	if (kind != KIND_SYNC && kind != KIND_LIST)
		steps_note_use(ctx, kind, name);
	/* The program relies on sharing framebuffers, as Mesa allows. */
	if (object && is_another_contexts(ctx, object))
		object_move(object, &ctx->group->watch->scope);

	if (!object_discover(ctx, kind, name) && !object && name &&
	    is_observed(kind)) {
		struct observed observed =
			observed_in(scope_of_kind(ctx, kind), kind, name);

		observer->object(OBSERVED_BIND_REFUSED, &observed);
	}
}

void objects_used(struct context *ctx, enum kind kind, GLsizei n,
		  const GLuint *names)
{
	/* Mesa reads none of them if there are more than it has units. */
	for (GLsizei i = 0; names && n <= MAX_UNITS && i < n; i++)
		object_used(ctx, kind, names[i]);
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
