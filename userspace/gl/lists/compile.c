// SPDX-License-Identifier: MIT
#include "gl/lists/compile.h"

#include "gl/objects/deletion.h"
#include "gl/objects/naming.h"

void lists_note_holder_command(struct context *ctx)
{
	if (!ctx->es && !ctx->core && mesa_integer(GL_LIST_INDEX))
		ctx->group->lists.change_holders = true;
}

void lists_generated(struct context *ctx, GLuint first, GLsizei range)
{
	for (GLsizei i = 0; first && i < range; i++)
		object_generated(ctx, KIND_LIST, first + i);
}

/* A range may well have gaps, so only one with no list in it is a mistake. */
void lists_deleting(struct context *ctx, GLuint first, GLsizei range)
{
	bool any = false;

	for (GLsizei i = 0; i < range; i++) {
		struct object *list = object_find(ctx, KIND_LIST, first + i);

		if (list)
			object_delete_in(ctx, list);
		any |= !!list;
	}
	if (!any && range > 0)
		object_deleting(ctx, KIND_LIST, first);
}

void list_opened(struct context *ctx, GLuint name)
{
	if (mesa_integer(GL_LIST_INDEX) != (GLint)name || ctx->list.mode)
		return;
	ctx->list.name = name;
	ctx->list.mode = mesa_integer(GL_LIST_MODE);
}

void list_closed(struct context *ctx)
{
	struct object *list;

	if (!ctx->list.mode || mesa_integer(GL_LIST_INDEX))
		return;
	list = object_discover(ctx, KIND_LIST, ctx->list.name);
	free(list ? list->details : ctx->list.steps);
	if (list)
		list->details = ctx->list.steps;
	ctx->list.steps = NULL;
	ctx->list.mode = 0;
}

static struct steps *with_room(struct steps *steps)
{
	size_t room = steps ? 2 * steps->room : 2;
	struct steps *larger;

	if (steps && steps->count < steps->room)
		return steps;
	larger = realloc(steps, sizeof(*steps) + room * sizeof(struct step));
	if (larger && !steps)
		*larger = (struct steps){ 0 };
	if (larger)
		larger->room = room;
	return larger;
}

void list_add_step(struct context *ctx, const struct step *step)
{
	struct steps *steps = ctx->list.mode ? with_room(ctx->list.steps) :
					       NULL;

	if (!steps)
		return;
	ctx->list.steps = steps;
	steps->at[steps->count++] = *step;
	if (step->what == STEP_CALL)
		steps->bound_target = 0;
	else
		ctx->group->lists.have_steps = true;
}

void list_note_texture(struct context *ctx, GLenum target, GLuint name)
{
	list_note_use(ctx, KIND_TEXTURE, name);
	if (ctx->list.steps) {
		ctx->list.steps->bound_target = target;
		ctx->list.steps->bound_name = name;
	}
}

static bool can_be_listed(const struct image_call *call)
{
	return call->form <= IMAGE_COPIED_LEVEL ||
	       (call->form == IMAGE_UPDATE && call->way != IMAGE_NAMED);
}

bool list_note_storage(struct context *ctx, const struct image_call *call)
{
	const struct steps *steps = ctx->list.steps;
	struct step step = { .what = STEP_STORAGE, .call = *call };

	if (!ctx->list.mode || !can_be_listed(call) ||
	    texture_target_index(whole_target(call->target)) ==
		    TEXTURE_TARGET_COUNT)
		return false;
	if (call->way == IMAGE_BOUND && steps &&
	    steps->bound_target == whole_target(call->target)) {
		step.call.way = IMAGE_NAMED_EXT;
		step.call.name = steps->bound_name;
	}
	list_add_step(ctx, &step);
	return ctx->list.mode == GL_COMPILE;
}
