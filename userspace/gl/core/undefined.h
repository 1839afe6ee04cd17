/* SPDX-License-Identifier: MIT */
/* What --poison and --poison-each ask of the library. */
#ifndef GEMGL_GL_CORE_UNDEFINED_H
#define GEMGL_GL_CORE_UNDEFINED_H

#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/output.h"

/* @command leaves some of the object undefined. This gives the fill for that. */
static inline enum fill observe_undefined(const struct observed *object,
					  const char *command)
{
	if (observer && observer->choose_fill)
		return observer->choose_fill(object, command);
	return settings.fill;
}

static inline bool outputs_are_observed(void)
{
	return settings.describes && observer->output;
}

static inline struct output output_of_bytes(const char *command,
					    const void *data, size_t size)
{
	return (struct output){ .command = command,
				.data = data,
				.width = size,
				.height = 1,
				.depth = 1,
				.pixel_bytes = 1,
				.channels = 1 };
}

#endif
