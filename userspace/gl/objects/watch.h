/* SPDX-License-Identifier: MIT */
/*
 * What a watched command begins and ends with. Such a command passes through a
 * generated wrapper, which calls these around the command's usual function:
 *
 *   watch_begin, [watch_lock, ..., watch_unlock], the command,
 *   watch_resume, ..., watch_end
 *
 * Under the lock, Mesa's errors and messages do not reach the program.
 */
#ifndef GEMGL_GL_OBJECTS_WATCH_H
#define GEMGL_GL_OBJECTS_WATCH_H

#include "gl/core/command.h"
#include "gl/objects/object.h"

/* As many as Mesa has of texture, sampler or image units. */
#define MAX_UNITS 192

/* A share group's part. */
struct shared_watch {
	struct object_scope scope;
	struct table default_textures; /* Holds each, by its target. */
	/* No unit from here on, and no other target, has had a texture bound. */
	GLuint unit_reach;
	uint32_t targets;
	atomic_bool lists_have_steps;
};

/* A context's part. */
struct watch {
	struct object_scope scope;
	struct table bindings; /* Holds what is bound: see bindings.h. */

	GLenum list_mode; /* 0 unless a display list is being compiled. */
	GLuint list_name;
	struct steps *list_steps;
	struct known_formats *formats;

	const char *command;
	GLenum earlier_error;
	bool succeeded; /* The command raised no error. */
};

/* These do nothing unless objects are followed. False without memory. */
bool watch_init_group(struct group *group);
bool watch_init_context(struct context *ctx);
void watch_fini_group(struct group *group);
void watch_fini_context(struct context *ctx);

/* The current context, or NULL if the command must only be passed on. */
struct context *watch_begin(const char *command);
void watch_lock(struct context *ctx);
void watch_unlock(struct context *ctx);
/* After the command: learns whether it succeeded, and locks. */
void watch_resume(struct context *ctx);
void watch_end(struct context *ctx);
/* Under the lock, in place of the command and all after it. */
void watch_abandon(struct context *ctx);

/* For a command that a display list can record: whether it took effect. */
static inline bool watch_executed(const struct context *ctx)
{
	return ctx->watch->succeeded && ctx->watch->list_mode != GL_COMPILE;
}

static inline struct object_scope *scope_of_kind(const struct context *ctx,
						 enum kind kind)
{
	return kinds[kind].scope == SCOPE_CONTEXT ? &ctx->watch->scope :
						    &ctx->group->watch->scope;
}

/* In Mesa a framebuffer's name is the whole group's, though it is a context's. */
static inline struct table *names_of_kind(const struct context *ctx,
					  enum kind kind)
{
	return &scope_of_kind(ctx,
			      kind == KIND_FRAMEBUFFER ? KIND_TEXTURE : kind)
			->names[kind];
}

static inline struct object *object_find(const struct context *ctx,
					 enum kind kind, uintptr_t name)
{
	return table_get(names_of_kind(ctx, kind), name);
}

#endif
