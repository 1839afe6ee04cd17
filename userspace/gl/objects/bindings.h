/* SPDX-License-Identifier: MIT */
/*
 * What a context has bound, of the objects that it shares with others: its texture
 * units, and the binding points for programs, framebuffers and so on. Buffer
 * textures are always recorded here, by gl/holders/texture.c, and the rest only
 * while objects are followed.
 */
#ifndef GEMGL_GL_OBJECTS_BINDINGS_H
#define GEMGL_GL_OBJECTS_BINDINGS_H

#include "gl/objects/follow.h"
#include "renderer/images/texture_targets.h"

/* As many as Mesa has of texture, sampler or image units. */
#define MAX_UNITS 192

enum point {
	POINT_TEXTURE = 1,
	POINT_IMAGE,
	POINT_SAMPLER,
	POINT_RENDERBUFFER,
	POINT_DRAW_FRAMEBUFFER,
	POINT_READ_FRAMEBUFFER,
	POINT_PROGRAM,
	POINT_VERTEX_PROGRAM,
	POINT_FRAGMENT_PROGRAM,
	POINT_COUNT,
};

/* The key of a binding. Only a texture's has a target, by its index. */
static inline uintptr_t binding_place(enum point point, GLuint unit,
				      unsigned int target)
{
	return point << 24 | target << 16 | unit;
}

static inline enum point place_point(uintptr_t place)
{
	return place >> 24;
}

static inline GLuint place_unit(uintptr_t place)
{
	return place & 0xffff;
}

static inline struct object *bound_object(const struct context *ctx,
					  enum point point)
{
	return table_get(&ctx->bindings, binding_place(point, 0, 0));
}

static inline bool is_buffer_texture(const struct object *object)
{
	return object && object->target == GL_TEXTURE_BUFFER;
}

/* These come after the command. */
void bound_texture(struct context *ctx, GLenum target, GLuint name);
void bound_texture_to(struct context *ctx, GLuint unit, GLenum target,
		      GLuint name);
void bound_texture_unit(struct context *ctx, GLuint unit, GLuint name);
void bound_textures(struct context *ctx, GLuint first, GLsizei count,
		    const GLuint *names);
void bound_images(struct context *ctx, GLuint first, GLsizei count);
void bound_image(struct context *ctx, GLuint unit, GLuint name);
void bound_samplers(struct context *ctx, GLuint first, GLsizei count);
void bound_sampler(struct context *ctx, GLuint unit, GLuint name);
void bound_renderbuffer(struct context *ctx, GLuint name);
void bound_framebuffer(struct context *ctx, GLenum target, GLuint name);
void bound_program(struct context *ctx);
void bound_arb_programs(struct context *ctx);
void bound_active_unit(struct context *ctx, GLuint unit);
void bound_by_pop(struct context *ctx);

/* Reads back what a display list can bind, of a set of kinds. */
void bindings_read_back(struct context *ctx, uint32_t set);
/*
 * A display list has bound @object, to a unit that is not known. It is taken to
 * have replaced any deleted object of the same name. Buffer textures are left
 * alone, since gl/holders/texture.c finds out for certain.
 */
void bindings_prefer(struct context *ctx, struct object *object);

/* The texture there, which may be texture 0. NULL for a bad unit or target. */
struct object *texture_bound(struct context *ctx, GLuint unit, GLenum target);
/* For commands that give a texture by name alone. It must exist. */
GLenum texture_target(struct context *ctx, struct object *texture);
/* Texture 0 of a target gets its record when it is first wanted. */
struct object *texture_zero(struct context *ctx, GLenum target);

static inline struct object *texture_zero_if_recorded(const struct context *ctx,
						      unsigned int index)
{
	return table_get(&ctx->group->default_textures, index + 1);
}

#endif
