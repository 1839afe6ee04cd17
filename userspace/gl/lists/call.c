// SPDX-License-Identifier: MIT
#include "gl/lists/call.h"

#include "gl/holders/feedback.h"
#include "gl/holders/texture.h"
#include "gl/images/storage.h"
#include "gl/lists/compile.h"
#include "gl/objects/attachments.h"
#include "gl/objects/bindings.h"
#include "gl/objects/naming.h"

#define MAX_NESTING 64

typedef void step_fn(struct context *ctx, struct list_call *call,
		     const struct step *step);

void lists_sync_holders(struct context *ctx)
{
	/* Asking Mesa would raise an error. The next call of a list catches up. */
	if (ctx->maybe_inside_begin)
		return;
	context_lock(ctx, "glCallList");
	feedback_sync(ctx);
	if (textures_tracked(ctx)) {
		textures_record_all_uses(ctx);
		textures_sync_all(ctx);
	}
	context_leave(ctx);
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
	} else if (is_selected(KIND_TEXTURE)) {
		uint64_t growth = storage_growth(ctx, &step->call);

		call->allocates |= growth || step->call.form != IMAGE_UPDATE;
		call->growth += growth;
	}
}

static void replay(struct context *ctx, struct list_call *call,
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
	ctx->group->object_changes++;
	error_mute(ctx);
}

static bool has_names(const struct list_call *call)
{
	return call->lists && (!call->type || (call->type >= GL_BYTE &&
					       call->type <= GL_4_BYTES));
}

static void note_calls(struct context *ctx, const struct list_call *call)
{
	for (GLsizei i = 0; ctx->list.mode && i < call->n; i++)
		list_add_step(ctx,
			      &(struct step){ .what = STEP_CALL,
					      .name = call->base +
						      offset_at(call, i) });
}

bool lists_calling(struct context *ctx, struct list_call *call)
{
	bool proceed = true;

	if (!has_names(call))
		call->n = 0;
	/* Inside glBegin, Mesa answers no query, and a list can bind nothing. */
	if (ctx->maybe_inside_begin) {
		note_calls(ctx, call);
		return true;
	}
	lock(ctx, call);
	call->base = call->type ? mesa_integer(GL_LIST_BASE) : 0;
	note_calls(ctx, call);
	if (ctx->list.mode != GL_COMPILE) {
		/* glCallLists() draws text, and a font may well lack a character. */
		if (!call->type) {
			object_check_name(ctx, KIND_LIST, offset_at(call, 0));
			object_used(ctx, KIND_LIST, offset_at(call, 0));
		}
		if (ctx->group->lists.have_steps)
			walk(ctx, call, foresee);
		if (call->growth)
			proceed = storage_reserve_for_list(ctx, call->growth,
							   &call->reservation);
	}
	follow_unlock(ctx);
	return proceed;
}

static void read_back_textures(struct context *ctx)
{
	struct object *object;

	list_for_each_entry(object, &ctx->group->scope.objects, link)
		if (object->kind == KIND_TEXTURE && object->exists &&
		    !object->deleted)
			storage_read_back(ctx, object);
}

void lists_called(struct context *ctx, struct list_call *call)
{
	image_cancel(&call->reservation);
	if ((!call->binds && !call->allocates) || ctx->maybe_inside_begin)
		return;
	lock(ctx, call);
	walk(ctx, call, replay);
	bindings_read_back(ctx, call->binds);
	if (call->allocates)
		read_back_textures(ctx);
	follow_unlock(ctx);
}
