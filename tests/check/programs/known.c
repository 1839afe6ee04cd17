// SPDX-License-Identifier: MIT
/* Findings in any number, for suppressions to count and tell apart. */
#include <string.h>

#include "scenario.h"

static int count(void)
{
	return (int)strtol(argument, NULL, 10);
}

static GLuint make_numbered(int number)
{
	GLuint buffer = make_buffer(strstr(argument, "large") ? 128 : 64);
	char label[32];

	snprintf(label, sizeof(label), "debug %d", number);
	set_label(buffer, label);
	return buffer;
}

/* The argument is their number, and may go on with "large" or "destroy". */
SCENARIO(numbered_leaks)
{
	for (int i = 0; i < count(); i++)
		make_numbered(i); /* @numbered-leak */
	if (strstr(argument, "destroy")) {
		make_current(NULL);
		eglDestroyContext(display, context);
	}
}

SCENARIO(numbered_deletes)
{
	for (int i = 0; i < count(); i++) {
		GLuint buffer = make_numbered(i);

		glDeleteBuffers(1, &buffer);
		glDeleteBuffers(1, &buffer);
	}
}

/* The first of the buffers is deleted, and one leaks in each later frame. */
SCENARIO(numbered_growth)
{
	make_current_with_pbuffer();
	for (int i = 0; i < count(); i++) {
		GLuint buffer = make_numbered(i);

		if (!i)
			glDeleteBuffers(1, &buffer);
		eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW));
	}
}

// NOLINTNEXTLINE(misc-no-recursion): each path is a stack of its own.
static void descend(int path, int depth)
{
	if (!depth)
		make_buffer(64);
	else if (path & 1)
		descend(path >> 1, depth - 1);
	else
		descend(path / 2, depth - 1);
}

SCENARIO(scattered_leaks)
{
	for (int i = 0; i < count(); i++)
		descend(i, 14);
}

/* Named as Go names its functions, and as a compiler names its copies. */
static void go_function(void) __asm__("runtime.cgocall");
static void copied_function(void) __asm__("load.constprop.0");

static void go_function(void)
{
	make_buffer(1);
}

static void copied_function(void)
{
	make_buffer(2);
}

SCENARIO(dotted_names)
{
	go_function();
	copied_function();
}
