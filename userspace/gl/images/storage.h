/* SPDX-License-Identifier: MIT */
/*
 * The commands that give a texture or a renderbuffer storage. VRAM is set aside
 * before Mesa is called, since Mesa touches new storage at once.
 */
#ifndef GEMGL_GL_IMAGES_STORAGE_H
#define GEMGL_GL_IMAGES_STORAGE_H

#include "gl/images/layout.h"
#include "gl/objects/follow.h"

struct storage {
	struct change change; /* The wrapper fills in its call. */
	/* With a reference; NULL if the command gives nothing storage. */
	struct object *object;
	struct reservation reservation;
};

/* False, with GL_OUT_OF_MEMORY, if Mesa must not be called. */
bool storage_begin(struct context *ctx, struct storage *storage);
void storage_end(struct context *ctx, struct storage *storage);

/* The object that @call means, or NULL. Sets the call's target if it has none. */
struct object *storage_object(struct context *ctx, struct image_call *call);
/* The object's layout, made if need be. NULL without memory. */
struct layout *storage_layout(struct object *object, GLenum target);

/* The VRAM that a command of a display list would take beyond what is taken. */
uint64_t storage_growth(struct context *ctx, const struct image_call *call);
/* Sets VRAM aside for such commands. False with GL_OUT_OF_MEMORY. */
bool storage_reserve_for_list(struct context *ctx, uint64_t size,
			      struct reservation *reservation);
/* Asks Mesa what a display list has made of a texture. */
void storage_read_back(struct context *ctx, struct object *texture);

#endif
