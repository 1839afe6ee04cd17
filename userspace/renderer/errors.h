/* SPDX-License-Identifier: MIT */
/* Mesa's error flag and debug messages, and what we learn through them. */
#ifndef GEMGL_RENDERER_ERRORS_H
#define GEMGL_RENDERER_ERRORS_H

#include <stddef.h>

#include "renderer/mesa.h"

static inline GLenum mesa_take_error(void)
{
	return mesa.GetError();
}

static inline void mesa_send_messages_to(GLDEBUGPROC receiver, const void *data)
{
	mesa.DebugMessageCallback(receiver, data);
}

static inline bool mesa_message_is_error(GLenum source, GLenum type,
					 GLenum severity)
{
	return source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR &&
	       severity == GL_DEBUG_SEVERITY_HIGH;
}

/* An error's message is "GL_INVALID_VALUE in ", and then this. */
const char *mesa_message_cause(const char *text, bool maybe_inside_begin);

static inline bool mesa_debug_output_is_on(void)
{
	return mesa.IsEnabled(GL_DEBUG_OUTPUT);
}

/* A display list that is open records this. */
static inline void mesa_switch_debug_output(bool on)
{
	(on ? mesa.Enable : mesa.Disable)(GL_DEBUG_OUTPUT);
}

/* All of Mesa's errors have one @id, which no other message has. */
static inline void mesa_unfilter_errors(GLuint id)
{
	mesa.DebugMessageControl(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR,
				 GL_DONT_CARE, 1, &id, GL_TRUE);
}

#define MAX_DEBUG_GROUPS 64

/* 0 for the group that a context starts with. */
static inline unsigned int mesa_debug_group(void)
{
	return mesa_integer(GL_DEBUG_GROUP_STACK_DEPTH) - 1;
}

/*
 * Raises an error and does nothing else, even in a display list. No command
 * sends a message that counts as an API error, so this is how one of ours gets
 * through the program's filters: the receiver swaps the text.
 */
static inline void mesa_provoke_error(void)
{
	mesa.IsEnabled(GL_NONE);
}

/*
 * No query tells whether a glBegin is open, but every query is refused if so. The
 * answer "yes" therefore comes with GL_INVALID_OPERATION, which the caller's
 * command would raise too.
 */
static inline bool mesa_is_inside_begin(void)
{
	return !mesa.GetString(GL_VENDOR);
}

/*
 * A name that twins do not reach. Mesa is given it in place of a buffer name
 * that we refuse, so that the error ranks among the command's others.
 */
#define MESA_NO_SUCH_BUFFER 2147483646

/*
 * Mesa's message then quotes that number. If @text does, this writes it to
 * @rewritten with @name in its place, and is true.
 */
bool mesa_message_put_name(const char *text, GLuint name, char *rewritten,
			   size_t room);

#endif
