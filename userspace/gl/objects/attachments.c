// SPDX-License-Identifier: MIT
#include "gl/objects/attachments.h"

#include "gl/objects/bindings.h"
#include "renderer/identity.h"

struct object *framebuffer_on(const struct context *ctx, GLenum target)
{
	return bound_object(ctx, target == GL_READ_FRAMEBUFFER ?
					 POINT_READ_FRAMEBUFFER :
					 POINT_DRAW_FRAMEBUFFER);
}

void attached_image(struct context *ctx, struct object *framebuffer,
		    GLenum attachment, enum kind kind, GLuint name)
{
	struct object *image = object_find(ctx, kind, name);

	if (!framebuffer || !attachment || !ctx->follow.succeeded)
		return;
	if (attachment == GL_DEPTH_STENCIL_ATTACHMENT) {
		hold_set(&framebuffer->holds, GL_STENCIL_ATTACHMENT, image);
		attachment = GL_DEPTH_ATTACHMENT;
	}
	hold_set(&framebuffer->holds, attachment, image);
}

void attached_shader(struct context *ctx, GLuint program, GLuint shader,
		     bool attached)
{
	struct object *record = object_find(ctx, KIND_PROGRAM, program);

	if (record && shader && ctx->follow.succeeded)
		hold_set(&record->holds, shader,
			 attached ? object_find(ctx, KIND_SHADER, shader) :
				    NULL);
}

void pipeline_read_back(struct context *ctx, GLuint name)
{
	static const GLenum places[] = {
		GL_VERTEX_SHADER,	   GL_TESS_CONTROL_SHADER,
		GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
		GL_FRAGMENT_SHADER,	   GL_COMPUTE_SHADER,
		GL_ACTIVE_PROGRAM,
	};
	struct object *pipeline = object_find(ctx, KIND_PIPELINE, name);
	struct object *programs[ARRAY_SIZE(places)];

	/* Asking would make the object of a name that is only generated. */
	if (!pipeline || !pipeline->exists)
		return;
	/* A deleted program may move from one place to another. */
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		programs[i] =
			object_find(ctx, KIND_PROGRAM,
				    mesa_pipeline_program(name, places[i]));
		if (programs[i])
			programs[i]->refs++;
	}
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		hold_set(&pipeline->holds, places[i], programs[i]);
		object_unref(programs[i]);
	}
}
