// SPDX-License-Identifier: MIT
#include "gl/recorded.h"

#include "gl/images/storage.h"
#include "gl/objects/attachments.h"
#include "gl/objects/bindings.h"
#include "gl/objects/naming.h"
#include "gl/objects/steps.h"

#define MAX_NESTING 64

typedef void step_fn(struct context *ctx, struct list_call *call,
		     const struct step *step);

void recorded_begin(struct context *ctx, GLuint list)
{
	if (mesa_integer(GL_LIST_INDEX) != (GLint)list || ctx->watch->list_mode)
		return;
	ctx->watch->list_name = list;
	ctx->watch->list_mode = mesa_integer(GL_LIST_MODE);
}

void recorded_end(struct context *ctx)
{
	struct watch *watch = ctx->watch;
	struct object *list;

	if (!watch->list_mode || mesa_integer(GL_LIST_INDEX))
		return;
	list = object_discover(ctx, KIND_LIST, watch->list_name);
	free(list ? list->details : watch->list_steps);
	if (list)
		list->details = watch->list_steps;
	watch->list_steps = NULL;
	watch->list_mode = 0;
}

static GLuint big_endian(const GLubyte *bytes, GLsizei at, int size)
{
	GLuint value = 0;

	for (int i = 0; i < size; i++)
		value = value << 8 | bytes[(size_t)at * size + i];
	return value;
}

/* The list at @i, less the base. */
static GLuint offset_at(const struct list_call *call, GLsizei i)
{
	switch (call->type) {
	case GL_BYTE:
		return (GLuint)(int)((const GLbyte *)call->lists)[i];
	case GL_UNSIGNED_BYTE:
		return ((const GLubyte *)call->lists)[i];
	case GL_SHORT:
		return ((const GLshort *)call->lists)[i];
	case GL_UNSIGNED_SHORT:
		return ((const GLushort *)call->lists)[i];
	case GL_FLOAT:
		return (GLint)((const GLfloat *)call->lists)[i];
	case GL_2_BYTES:
	case GL_3_BYTES:
	case GL_4_BYTES:
		return big_endian(call->lists, i, 2 + call->type - GL_2_BYTES);
	default:
		return ((const GLuint *)call->lists)[i];
	}
}

static void walk_list(struct context *ctx, struct list_call *call, GLuint name,
		      int depth, step_fn *visit)
{
	const struct object *list = object_find(ctx, KIND_LIST, name);
	const struct steps *steps = list ? list->details : NULL;

	for (size_t i = 0; steps && depth < MAX_NESTING && i < steps->count;
	     i++) {
		if (steps->at[i].what == STEP_CALL)
			walk_list(ctx, call, steps->at[i].name, depth + 1,
				  visit);
		else
			visit(ctx, call, &steps->at[i]);
	}
}

static void walk(struct context *ctx, struct list_call *call, step_fn *visit)
{
	for (GLsizei i = 0; i < call->n; i++)
		walk_list(ctx, call, call->base + offset_at(call, i), 0, visit);
}

static void foresee(struct context *ctx, struct list_call *call,
		    const struct step *step)
{
	if (step->what == STEP_USE) {
		call->binds |= BIT(step->kind);
	} else if (is_watched(KIND_TEXTURE)) {
		uint64_t growth = storage_growth(ctx, &step->call);

		call->allocates |= growth || step->call.form != IMAGE_UPDATE;
		call->growth += growth;
	}
}

static void follow(struct context *ctx, struct list_call *call,
		   const struct step *step)
{
	struct object *object;

	if (step->what != STEP_USE)
		return;
	/* Of a name that is not in use, only these make an object. */
	if (step->kind == KIND_TEXTURE || step->kind == KIND_ARB_PROGRAM ||
	    step->kind == KIND_QUERY ||
	    object_find(ctx, step->kind, step->name))
		object = object_discover(ctx, step->kind, step->name);
	else
		object = NULL;
	if (object && step->kind == KIND_PIPELINE)
		pipeline_read_back(ctx, step->name);
	else if (object)
		bindings_prefer(ctx, object);
}

static void lock(struct context *ctx, const struct list_call *call)
{
	context_lock(ctx, call->command);
	error_mute(ctx);
}

static bool has_names(const struct list_call *call)
{
	return call->lists && (!call->type || (call->type >= GL_BYTE &&
					       call->type <= GL_4_BYTES));
}

static void note_calls(struct context *ctx, const struct list_call *call)
{
	for (GLsizei i = 0; ctx->watch->list_mode && i < call->n; i++)
		steps_add(ctx, &(struct step){ .what = STEP_CALL,
					       .name = call->base +
						       offset_at(call, i) });
}

bool recorded_calling(struct context *ctx, struct list_call *call)
{
	bool proceed = true;

	if (!has_names(call))
		call->n = 0;
	/* Nothing may be asked of Mesa there, and a list can bind nothing. */
	if (ctx->maybe_inside_begin) {
		note_calls(ctx, call);
		return true;
	}
	lock(ctx, call);
	call->base = call->type ? mesa_integer(GL_LIST_BASE) : 0;
	note_calls(ctx, call);
	if (ctx->watch->list_mode != GL_COMPILE) {
		/* Text is drawn through ranges that have gaps. */
		if (!call->type)
			object_used(ctx, KIND_LIST, offset_at(call, 0));
		if (ctx->group->watch->lists_have_steps)
			walk(ctx, call, foresee);
		if (call->growth)
			proceed = storage_reserve_for_list(ctx, call->growth,
							   &call->reservation);
	}
	watch_unlock(ctx);
	return proceed;
}

static void read_back_textures(struct context *ctx)
{
	struct object *object;

	list_for_each_entry(object, &ctx->group->watch->scope.objects, link)
		if (object->kind == KIND_TEXTURE && object->exists &&
		    !object->deleted)
			storage_read_back(ctx, object);
}

void recorded_called(struct context *ctx, struct list_call *call)
{
	image_cancel(&call->reservation);
	if ((!call->binds && !call->allocates) || ctx->maybe_inside_begin)
		return;
	lock(ctx, call);
	walk(ctx, call, follow);
	bindings_read_back(ctx, call->binds);
	if (call->allocates)
		read_back_textures(ctx);
	watch_unlock(ctx);
}
