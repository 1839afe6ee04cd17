/* SPDX-License-Identifier: MIT */
/*
 * State queries that Mesa would answer with a twin's name, or could not answer.
 * Each is asked of Mesa in its integer form, which checks it, and corrected.
 */
#ifndef GEMGL_GL_QUERY_H
#define GEMGL_GL_QUERY_H

#include "gl/core/state.h"

#define QUERY_MAX_VALUES 4
#define QUERY_PNAME_LIMIT 0x10000u

extern uint32_t query_pnames[QUERY_PNAME_LIMIT / 32];

void query_init(void);

static inline bool query_is_ours(GLenum pname)
{
	return pname < QUERY_PNAME_LIMIT &&
	       (query_pnames[pname / 32] & BIT(pname % 32));
}

/* glGetIntegerv(). Returns how many values it gave: 0 after an error. */
int query_state(struct context *ctx, GLenum pname,
		GLint values[QUERY_MAX_VALUES]);

/* These correct Mesa's answer to a query of an object or an index. */
GLint query_twin_to_name(struct context *ctx, GLint twin);
GLint query_indexed(struct context *ctx, GLenum pname, GLuint index,
		    GLint twin);
GLint query_feedback(struct context *ctx, const struct feedback *feedback,
		     GLuint index);
GLint query_element(struct context *ctx, GLuint vertex_array);

static inline GLfixed query_to_fixed(GLint value)
{
	return value > INT16_MAX || value < 0 ? INT32_MAX : value << 16;
}

#endif
