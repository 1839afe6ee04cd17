/* SPDX-License-Identifier: MIT */
/*
 * A generated wrapper calls these round a command that may leave something
 * undefined, or read something back:
 *
 *   attempt_begin, the command, attempt_resume, ..., attempt_end
 *
 * It lies inside the wrapper of gl/objects/follow.h, if there is one.
 */
#ifndef GEMGL_GL_POISON_ATTEMPT_H
#define GEMGL_GL_POISON_ATTEMPT_H

#include "gl/core/command.h"
#include "renderer/profile.h"

struct attempt {
	const char *command;
	GLenum earlier_error;
	bool was_postponed;
};

/* The current context, or NULL if the command must only be passed on. */
struct context *attempt_begin(struct attempt *attempt);
/* Locks, mutes Mesa's errors, and returns whether the command succeeded. */
bool attempt_resume(struct context *ctx, const struct attempt *attempt);
void attempt_end(struct context *ctx, const struct attempt *attempt);

/* For EGL's and GLX's commands: as if one of OpenGL had just succeeded. */
static inline struct context *attempt_nothing(struct attempt *attempt)
{
	struct context *ctx = attempt_begin(attempt);

	if (ctx)
		attempt_resume(ctx, attempt);
	return ctx;
}

static inline struct mesa_profile profile_of(const struct context *ctx)
{
	return (struct mesa_profile){ .es = ctx->es,
				      .es1 = ctx->es1,
				      .core = ctx->core,
				      .no_error = ctx->no_error };
}

#endif
