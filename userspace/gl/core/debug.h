/* SPDX-License-Identifier: MIT */
/*
 * KHR_debug's callback and log. Mesa filters the messages and hands them all to
 * us, so that we can put our words and the program's names in them.
 */
#ifndef GEMGL_GL_CORE_DEBUG_H
#define GEMGL_GL_CORE_DEBUG_H

#include "gl/core/state.h"

void debug_init(struct context *ctx);
/* Notes how GL_DEBUG_OUTPUT stands, and turns it on: see gl/debug_switches.h. */
void debug_take_switches(struct context *ctx);
void debug_fini(struct context *ctx);
/* Gives the callback the messages that came while the group was locked. */
void debug_deliver(struct context *ctx);

void debug_set_callback(struct context *ctx, GLDEBUGPROC callback,
			const void *user_param);
void debug_get_pointer(struct context *ctx, GLenum pname, void **params);
GLuint debug_get_log(struct context *ctx, GLuint count, GLsizei room,
		     GLenum *sources, GLenum *types, GLuint *ids,
		     GLenum *severities, GLsizei *lengths, GLchar *log);
GLint debug_logged_count(const struct context *ctx);
GLint debug_next_length(const struct context *ctx);

static inline bool debug_has_pointer(GLenum pname)
{
	return pname == GL_DEBUG_CALLBACK_FUNCTION ||
	       pname == GL_DEBUG_CALLBACK_USER_PARAM;
}

#endif
