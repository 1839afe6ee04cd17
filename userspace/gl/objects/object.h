/* SPDX-License-Identifier: MIT */
/*
 * The life of a record. The share group's lock guards those of OpenGL, and
 * displays.c has a lock for the rest.
 *
 * Vertex arrays, feedback objects and buffer textures always have records, since
 * they can keep a buffer alive. Other objects have them while they are followed.
 */
#ifndef GEMGL_GL_OBJECTS_OBJECT_H
#define GEMGL_GL_OBJECTS_OBJECT_H

#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/objects/image.h"

void scope_init(struct object_scope *scope, const void *id,
		struct group *group);
/* Destroys its objects, without telling of their deletion: there was none. */
void scope_fini(struct object_scope *scope);

/* A record with its name's reference, in @names if given. NULL: no memory. */
struct object *object_add(struct object_scope *scope, struct table *names,
			  enum kind kind, uintptr_t name);
/* @how is one of the two OBSERVED_CREATED events. */
void object_create(struct object *object, enum observed_event how);
/* Drops the name's reference. */
void object_delete(struct object *object);
void object_unref(struct object *object);
/* Moves it to another scope. The observer sees it end, and a new one begin. */
void object_move(struct object *object, struct object_scope *scope);
/* Takes over the reference to @image, which may be NULL. */
void object_set_image(struct object *object, struct image *image);
/* Uses up a reservation, as image_commit() does. */
void object_commit_store(struct object *object, uint64_t size,
			 struct reservation *reservation);
void object_set_label(struct object *object, const char *label);

/*
 * A table of holds maps places, which are never 0, to objects, and has a
 * reference to each. This puts @object in a place, or empties the place if that
 * is NULL. False, with nothing changed, without memory.
 */
bool hold_set(struct table *holds, uintptr_t place, struct object *object);
/* Takes @object out of every place. It must not have been deleted yet. */
void holds_remove(struct table *holds, const struct object *object);
/* Empties every place. */
void holds_fini(struct table *holds);

/* The objects of a kind in the whole process, held ones included. */
uint64_t objects_alive(enum kind kind);

static inline struct object_scope *scope_of_kind(struct context *ctx,
						 enum kind kind)
{
	return kinds[kind].scope == SCOPE_CONTEXT ? &ctx->scope :
						    &ctx->group->scope;
}

/* A framebuffer belongs to a context, but Mesa gives its name to the group. */
static inline struct table *names_of_kind(struct context *ctx, enum kind kind)
{
	return &scope_of_kind(ctx,
			      kind == KIND_FRAMEBUFFER ? KIND_TEXTURE : kind)
			->names[kind];
}

static inline struct object *object_find(struct context *ctx, enum kind kind,
					 uintptr_t name)
{
	return table_get(names_of_kind(ctx, kind), name);
}

/* Whether the observer hears of this kind. */
static inline bool has_events(enum kind kind)
{
	return observer && is_selected(kind);
}

struct observed observed_object(const struct object *object);
struct observed observed_in(const struct object_scope *scope, enum kind kind,
			    uintptr_t name);
void object_tell(const struct object *object, enum observed_event event);

#endif
