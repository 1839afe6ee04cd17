/* SPDX-License-Identifier: MIT */
/*
 * Which buffers GL keeps alive. It counts no references: a buffer lives while
 * a name or a holder leads to it. The operations tell it what succeeded.
 */
#ifndef RANDOM_MODEL_H
#define RANDOM_MODEL_H

#include "targets.h"

#define CONTEXTS 3
#define INDICES 4 /* How many of each kind of indexed binding are used. */
#define LEGACY_ARRAYS 3
#define CONTAINERS 4 /* Of each kind. The first is the default one. */
#define STACK_DEPTH 4

struct object {
	GLuint name;
	bool in_use, deleted, reached;
	GLsizeiptr size;
};

struct vertex_array {
	GLuint name;
	struct object *elements;
	struct object *slots[INDICES + LEGACY_ARRAYS];
};

struct feedback {
	GLuint name;
	struct object *slots[INDICES];
};

struct texture {
	GLuint name;
	struct object *buffer;
};

struct saved_state {
	GLbitfield mask;
	struct vertex_array array;
	struct object *vertices, *pack, *unpack;
};

struct model_context {
	struct context *context;
	struct object *bound[TARGET_COUNT];
	struct object *indexed[TARGET_COUNT][INDICES];
	struct vertex_array arrays[CONTAINERS], *array;
	struct feedback feedbacks[CONTAINERS], *feedback;
	struct texture *texture;
	struct saved_state stack[STACK_DEPTH];
	int depth;
	unsigned int draws;
	bool unfinished; /* It has rendered since its last glFinish(). */
};

extern struct model_context model_contexts[CONTEXTS], *here;
/* The textures that have a name. */
extern struct texture *model_textures[CONTAINERS];

/* The object that @name has, or would get from a bind. NULL for name 0. */
struct object *model_object(GLuint name);
struct texture *model_new_texture(GLuint name);
/* Where the current context keeps a binding. */
struct object **model_binding(GLenum target);
struct object **model_indexed(GLenum target, GLuint index);
void model_delete(GLuint name);
void model_count(uint64_t *stores, uint64_t *bytes);

#endif
