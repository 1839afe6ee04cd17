/* SPDX-License-Identifier: MIT */
/* The least that each version of the specifications guarantees for memory. */
#ifndef GEMGL_GL_LIMITS_MINIMUMS_H
#define GEMGL_GL_LIMITS_MINIMUMS_H

#include "gl/core/state.h"

struct limit {
	const char *name; /* NULL if the query is none of those limits. */
	GLint value;
};

/* A context has this only under GEMGL_LIMITS=portable. */
struct limits {
	unsigned int version; /* 45 for 4.5. */
	char refusal[256]; /* The message of the error that Mesa is to raise. */
	/* From a program whose link we failed, to the query of the limit. */
	struct table failed_links;
};

/* It does nothing unless limits are portable. False without memory. */
bool limits_init(struct context *ctx);
void limits_fini(struct context *ctx);

/* @ctx may be NULL. */
struct limit limit_of(const struct context *ctx, GLenum query);
/* What to report in place of Mesa's answer to the query of a limit. */
GLint64 limit_answer(const struct context *ctx, GLenum query, GLint64 answer);

#endif
