/* SPDX-License-Identifier: MIT */
/*
 * Records of the objects that Mesa implements: one structure for every kind. The
 * share group's lock guards those of OpenGL, and displays.c has a lock for the
 * rest.
 */
#ifndef GEMGL_GL_OBJECTS_OBJECT_H
#define GEMGL_GL_OBJECTS_OBJECT_H

#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/objects/image.h"

/* A share group, a context or a display, as the owner of objects. */
struct object_scope {
	const void *id, *group; /* What the observer knows them by. */
	struct table names[KIND_COUNT];
	struct list objects; /* Deleted ones too. */
};

struct object {
	enum kind kind;
	/* Its name, each holder, and a command in progress. */
	unsigned int refs;
	uintptr_t name;
	bool exists; /* It is more than a generated name. */
	bool deleted;
	const void *identity; /* What the observer knows it by. */
	const void *deleted_in; /* The context, for comparing only. */
	struct object_scope *scope;
	struct table *names; /* The table that it is in, if any. */
	struct table holds; /* From a place in it to the object there. */
	uintptr_t last_place; /* Where to look for it first. */
	struct image *image;
	GLenum target; /* A texture's, once it has been asked for. */
	void *details; /* Of its kind: one block from malloc(), or NULL. */
	char *label;
	struct list link; /* In its scope's @objects. */
};

void scope_init(struct object_scope *scope, const void *id, const void *group);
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
/* Moves it to another scope, as which the observer sees a new object. */
void object_move(struct object *object, struct object_scope *scope);
/* Takes over the reference to @image, which may be NULL. */
void object_set_image(struct object *object, struct image *image);
/* Uses up a reservation, as image_settle() does. */
void object_settle(struct object *object, uint64_t size,
		   struct reservation *reservation);
void object_set_label(struct object *object, const char *label);

/* Puts @object, or nothing, in a place that is not 0. */
void hold_set(struct table *holds, uintptr_t place, struct object *object);
/* Empties each place that has @object, which has its name, or with NULL all. */
void holds_release(struct table *holds, const struct object *object);

/* The objects of a kind in the whole process, held ones included. */
uint64_t objects_alive(enum kind kind);

static inline bool is_observed(enum kind kind)
{
	return observer && is_watched(kind);
}

struct observed observed_object(const struct object *object);
struct observed observed_in(const struct object_scope *scope, enum kind kind,
			    uintptr_t name);
void object_tell(const struct object *object, enum observed_event event);

#endif
