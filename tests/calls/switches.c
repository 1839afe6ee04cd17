// SPDX-License-Identifier: MIT
/*
 * Sets the switches and filters of debug output at random, raises errors, and
 * prints all that a program can see of them. The last line counts the errors.
 */
#include <stdio.h>
#include <stdlib.h>

#include "cases.h"

#define STEPS 20000
#define PICK(...)                                                             \
	((const GLenum[]){                                                    \
		__VA_ARGS__ }[random() % (sizeof((GLenum[]){ __VA_ARGS__ }) / \
					  sizeof(GLenum))])

static GLuint error_id, lists;
static unsigned int raised;

static void print(GLenum source, GLenum type, GLuint id, GLenum severity,
		  GLsizei length, const GLchar *text, const void *data)
{
	printf("%x %x %u %x %d %s\n", source, type, id, severity, length, text);
	if (type == GL_DEBUG_TYPE_ERROR && source == GL_DEBUG_SOURCE_API)
		error_id = id;
}

static void read_log(void)
{
	GLenum source, type, severity;
	char text[512];
	GLsizei length;
	GLuint id;

	while (glGetDebugMessageLog(1, sizeof(text), &source, &type, &id,
				    &severity, &length, text))
		print(source, type, id, severity, length, text, NULL);
}

static void ask(void)
{
	GLboolean boolean = 9;
	GLint integer = 9, logged = 9;
	GLfloat real = 9;

	glGetBooleanv(GL_DEBUG_OUTPUT, &boolean);
	glGetIntegerv(GL_DEBUG_OUTPUT, &integer);
	glGetFloatv(GL_DEBUG_OUTPUT, &real);
	glGetIntegerv(GL_DEBUG_LOGGED_MESSAGES, &logged);
	printf("%d %d %d %g %d ", glIsEnabled(GL_DEBUG_OUTPUT), boolean,
	       integer, real, logged);
	printf("%x\n", glGetError());
}

static void filter(void)
{
	GLenum source = PICK(GL_DONT_CARE, GL_DEBUG_SOURCE_API,
			     GL_DEBUG_SOURCE_APPLICATION);
	GLenum type =
		PICK(GL_DONT_CARE, GL_DEBUG_TYPE_ERROR, GL_DEBUG_TYPE_OTHER);
	GLenum severity = PICK(GL_DONT_CARE, GL_DONT_CARE,
			       GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_LOW);
	GLsizei count = (GLsizei)PICK(0, 0, 1, 2);

	raised += count && (source == GL_DONT_CARE || type == GL_DONT_CARE ||
			    severity != GL_DONT_CARE);
	glDebugMessageControl(source, type, severity, count,
			      (GLuint[]){ 777, error_id }, PICK(0, 1));
}

static void change_group(void)
{
	static int depth;

	if (depth < 5 && PICK(0, 1)) {
		glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 5, -1, "group");
		depth++;
	} else {
		glPopDebugGroup();
		raised += !depth;
		depth -= !!depth;
	}
}

static void switch_output(void)
{
	(PICK(0, 1, 1) ? glEnable : glDisable)(GL_DEBUG_OUTPUT);
}

static void switch_in_a_list(void)
{
	if (is_es)
		return;
	if (PICK(0, 1)) {
		glCallList(lists + PICK(0, 1));
		return;
	}
	glNewList(lists + PICK(0, 1), PICK(GL_COMPILE, GL_COMPILE_AND_EXECUTE));
	switch_output();
	glEndList();
}

static void set_callback(void)
{
	glDebugMessageCallback(PICK(0, 1) ? print : NULL, NULL);
}

static void insert(void)
{
	glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_ERROR,
			     error_id, GL_DEBUG_SEVERITY_HIGH, -1, "inserted");
}

static void raise_error(void)
{
	if (PICK(0, 1))
		glCullFace(GL_RED);
	else
		glBindBuffer(GL_RED, 0);
	raised++;
}

CASE(random_switches)
{
	static void (*const steps[])(void) = {
		read_log,     ask,	     filter,	       filter,
		change_group, switch_output, switch_in_a_list, set_callback,
		insert,	      raise_error,   raise_error,
	};

	lists = is_es ? 0 : glGenLists(2);
	ask();
	for (int i = 0; i < STEPS; i++)
		steps[random() % (sizeof(steps) / sizeof(steps[0]))]();
	printf("%u\n", raised);
}
