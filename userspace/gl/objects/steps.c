// SPDX-License-Identifier: MIT
#include "gl/objects/steps.h"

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

void steps_add(struct context *ctx, const struct step *step)
{
	struct steps *steps = ctx->watch->list_mode ?
				      with_room(ctx->watch->list_steps) :
				      NULL;

	if (!steps)
		return;
	ctx->watch->list_steps = steps;
	steps->at[steps->count++] = *step;
	if (step->what == STEP_CALL)
		steps->bound_target = 0;
	else
		ctx->group->watch->lists_have_steps = true;
}

void steps_note_texture(struct context *ctx, GLenum target, GLuint name)
{
	steps_note_use(ctx, KIND_TEXTURE, name);
	if (ctx->watch->list_steps) {
		ctx->watch->list_steps->bound_target = target;
		ctx->watch->list_steps->bound_name = name;
	}
}
