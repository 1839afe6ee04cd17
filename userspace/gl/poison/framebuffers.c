// SPDX-License-Identifier: MIT
#include "gl/poison/framebuffers.h"

#include "gl/core/undefined.h"
#include "gl/images/surface.h"
#include "gl/objects/object.h"
#include "gl/poison/attempt.h"
#include "gl/poison/patterns.h"

/* Without the records of objects, only its kind is known. */
static struct observed image_at(struct context *ctx, GLuint framebuffer,
				GLenum buffer)
{
	struct observed image = { .kind = framebuffer ? KIND_FRAMEBUFFER :
							KIND_SURFACE };
	const struct object *object =
		framebuffer ? object_find(ctx, KIND_FRAMEBUFFER, framebuffer) :
			      NULL;

	if (buffer == GL_DEPTH_STENCIL_ATTACHMENT)
		buffer = GL_DEPTH_ATTACHMENT;
	if (!framebuffer)
		surface_current(false, &image);
	else if (object && (object = table_get(&object->holds, buffer)))
		image = observed_object(object);
	return image;
}

static void poison_buffer_of(struct context *ctx, GLuint framebuffer,
			     GLenum buffer, const GLint *area)
{
	struct mesa_profile profile = profile_of(ctx);
	struct observed image = image_at(ctx, framebuffer, buffer);
	enum fill fill = observe_undefined(&image, ctx->command);
	struct clear_values values = pattern_values(fill, false);

	if (fill)
		mesa_wipe_buffer(&profile, framebuffer, buffer, area, &values);
}

void poison_invalidated_attachments(struct context *ctx,
				    const struct invalidate_call *call)
{
	const GLint area[] = { call->x, call->y, call->width, call->height };
	bool is_whole = !call->x && !call->y && call->width == INT32_MAX &&
			call->height == INT32_MAX;
	bool of_read = call->target == GL_READ_FRAMEBUFFER;
	GLuint framebuffer = call->framebuffer;

	if (call->framebuffer == BOUND_FRAMEBUFFER)
		framebuffer = mesa_integer(of_read ?
						   GL_READ_FRAMEBUFFER_BINDING :
						   GL_DRAW_FRAMEBUFFER_BINDING);
	/* That may be another surface than the one that a clear reaches. */
	if (!framebuffer && of_read)
		return;
	for (GLsizei i = 0; call->attachments && i < call->count; i++)
		poison_buffer_of(ctx, framebuffer, call->attachments[i],
				 is_whole ? NULL : area);
}

struct surface_poison poison_for_surface(const char *command,
					 GLbitfield buffers, bool is_new)
{
	struct observed surface = image_at(current_context, 0, GL_COLOR);
	enum fill fill = observe_undefined(&surface, command);

	return (struct surface_poison){ fill ? buffers : 0, fill, is_new };
}

bool surface_may_be_used(const struct context *ctx)
{
	struct mesa_profile profile = profile_of(ctx);

	return mesa_list_mode(&profile) != GL_COMPILE &&
	       (!mesa_integer(GL_DRAW_FRAMEBUFFER_BINDING) ||
		(!ctx->es1 && !mesa_integer(GL_READ_FRAMEBUFFER_BINDING)));
}

void poison_surface(struct context *ctx, struct surface_poison poison)
{
	static const GLenum all[] = { GL_COLOR, GL_DEPTH, GL_STENCIL };
	struct clear_values values = pattern_values(poison.fill, poison.is_new);
	struct mesa_profile profile = profile_of(ctx);

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (poison.buffers & buffer_bits_of(all[i]))
			mesa_wipe_buffer(&profile, 0, all[i], NULL, &values);
}
