// SPDX-License-Identifier: MIT
#include "cli/symbols/frame.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/support.h"

int frame_compare(const struct frame *a, const struct frame *b)
{
	int order = COMPARE(a->line, b->line);

	if (!order)
		order = compare_text(a->file, b->file);
	if (order)
		return order;
	if (a->line)
		return COMPARE(a->column, b->column);
	order = compare_text(a->module, b->module);
	if (!order && !a->module)
		return compare_text(a->function, b->function);
	return order ? order : COMPARE(a->address, b->address);
}

bool frame_is_library(const struct frame *frame)
{
	static const char *const places[] = {
		"/usr/lib*.so*",     "/lib*.so*",	  "/usr/local/lib*.so*",
		"*/libgemgl.so*",    "*/site-packages/*", "*/dist-packages/*",
		"*/lib/python3.*/*", "<frozen *",
	};
	const char *path = frame->language == LANGUAGE_PYTHON ? frame->file :
								frame->module;

	/* The JVM has one name for all the methods that it has not compiled. */
	if (!path)
		return !frame->function ||
		       !strcmp(frame->function, "Interpreter");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (!fnmatch(places[i], path, 0))
			return true;
	return false;
}

size_t stack_first_own(const struct stack *stack)
{
	size_t i = 0;

	while (i < stack->depth && frame_is_library(&stack->frames[i]))
		i++;
	return i;
}

static const char *from_here(const char *path)
{
	char here[PATH_MAX];
	size_t length = getcwd(here, sizeof(here)) ? strlen(here) : 0;

	if (length && !strncmp(path, here, length) && path[length] == '/')
		return path + length + 1;
	return path;
}

char *frame_location(const struct frame *frame)
{
	if (frame->file && frame->line)
		return xasprintf("%s:%d", from_here(frame->file), frame->line);
	if (frame->module)
		return xasprintf("%s+0x%" PRIx64, from_here(frame->module),
				 frame->address);
	return xstrdup("generated code");
}
