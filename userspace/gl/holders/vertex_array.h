/* SPDX-License-Identifier: MIT */
/* Which buffers each of Mesa's vertex arrays holds. */
#ifndef GEMGL_GL_HOLDERS_VERTEX_ARRAY_H
#define GEMGL_GL_HOLDERS_VERTEX_ARRAY_H

#include "gl/core/command.h"
#include "gl/holders/forward.h"

/* These come after a command that Mesa has accepted. */
void vertex_arrays_generated(struct context *ctx, GLsizei n,
			     const GLuint *names);
void vertex_arrays_deleted(struct context *ctx, GLsizei n, const GLuint *names);
/* @array may be NULL and @slot SLOT_NONE, where Mesa checks no errors. */
void vertex_array_attach(struct context *ctx, struct vertex_array *array,
			 enum vertex_slot slot, struct buffer *buffer);
void vertex_array_attach_element(struct context *ctx,
				 struct vertex_array *array,
				 struct buffer *buffer);
/* The part of vertex_array_attach() that leaves @known_layouts alone. */
void vertex_array_set_slot(struct context *ctx, struct vertex_array *array,
			   enum vertex_slot slot, struct buffer *buffer);

/* These read back what a command did, which may have failed in part. */
void vertex_array_bound_many(struct context *ctx, struct vertex_array *array,
			     GLuint first, GLsizei count);
void vertex_array_read_back(struct context *ctx, struct vertex_array *array,
			    enum vertex_slot slot);
void vertex_array_interleaved(struct context *ctx);

/* glBindVertexArray(). It needs no lock. */
void vertex_array_bind(struct context *ctx, GLuint name);
/* Mesa has made it current. */
void vertex_array_switch(struct context *ctx, struct vertex_array *array);

/* Takes a buffer that is being deleted out of the current array's slots. */
void vertex_array_detach(struct context *ctx, struct buffer *buffer);
void vertex_array_copy_slots(struct context *ctx, struct vertex_array *to,
			     const struct vertex_array *from);
void vertex_array_empty(struct context *ctx, struct vertex_array *array);
void vertex_arrays_fini(struct context *ctx);

static inline struct vertex_array *vertex_array_find(struct context *ctx,
						     GLuint name)
{
	return name ? table_get(&ctx->scope.names[KIND_VERTEX_ARRAY], name) :
		      &ctx->default_vertex_array;
}

static inline struct vertex_array *
vertex_array_current(const struct context *ctx)
{
	return ctx->vertex_array;
}

/* Only its first bind changes the record of an array, or a list that is open. */
static inline bool vertex_array_bind_matters(GLuint name)
{
	struct context *ctx = current_context;
	const struct vertex_array *array = ctx ? vertex_array_find(ctx, name) :
						 NULL;

	return !array || (name && !array->object.exists) || ctx->list.mode;
}

/* SLOT_NONE where asking Mesa could raise an error. */
static inline enum vertex_slot vertex_active_texcoord(const struct context *ctx)
{
	if ((ctx->es && !ctx->es1) || ctx->core || ctx->maybe_inside_begin)
		return SLOT_NONE;
	return slot_texcoord(mesa_integer(GL_CLIENT_ACTIVE_TEXTURE));
}

/*
 * Whether a gl*Pointer() command may put another buffer in its slot. If not, it
 * goes straight to Mesa.
 */
static inline bool vertex_pointer_moves(const struct context *ctx,
					enum vertex_slot slot)
{
	return (ctx->stale & BIT(TARGET_ARRAY)) || slot == SLOT_NONE ||
	       ctx->vertex_array->slots[slot] != ctx->bound[TARGET_ARRAY];
}

/* The same for any slot. It is false while all arrays are in client memory. */
static inline bool vertex_pointers_buffered(const struct context *ctx)
{
	return (ctx->stale & BIT(TARGET_ARRAY)) ||
	       ctx->vertex_array->occupied || ctx->bound[TARGET_ARRAY];
}

/* Finding this slot takes a call to Mesa, so that comes last. */
static inline bool vertex_texcoord_pointer_moves(const struct context *ctx)
{
	return vertex_pointers_buffered(ctx) &&
	       vertex_pointer_moves(ctx, vertex_active_texcoord(ctx));
}

static inline enum naming vertex_buffer_naming(const struct context *ctx)
{
	return ctx->es ? NAMING_GENERATED : NAMING_BINDABLE;
}

/* EXT_direct_state_access makes the buffer once it has found the array. */
static inline enum naming vertex_offset_naming(struct context *ctx,
					       GLuint array)
{
	return array && vertex_array_find(ctx, array) ? NAMING_BINDABLE_ALWAYS :
							NAMING_BINDABLE;
}

/* What it does to the layouts is for the command's describing wrapper to say. */
static inline void vertex_pointer_set(struct context *ctx,
				      enum vertex_slot slot)
{
	if (slot != SLOT_NONE)
		vertex_array_set_slot(ctx, ctx->vertex_array, slot,
				      ctx->bound[TARGET_ARRAY]);
}

#endif
