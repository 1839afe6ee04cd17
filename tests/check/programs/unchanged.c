// SPDX-License-Identifier: MIT
/*
 * Usage: unchanged PLATFORM CASE
 * Correct or not, each case must do under the checker what it does on plain
 * Mesa, and prints what it saw.
 */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <err.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform.h"

static GLuint make_buffer(int value)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, sizeof(value), &value, GL_DYNAMIC_DRAW);
	return buffer;
}

/* Enough for the checker to need more room for its records. */
static void *work_while_cancelled(void *context)
{
	static GLuint buffers[5000];

	if (!is_glx)
		eglBindAPI(EGL_OPENGL_API);
	platform_make_current(context);
	pthread_cancel(pthread_self());
	for (size_t i = 0; i < 5000; i++)
		buffers[i] = make_buffer(0);
	glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDeleteBuffers(5000, buffers);

	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
	platform_make_current(NULL);
	puts("worked to the end");
	pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
	pthread_testcancel();
	return NULL;
}

static void cancel(void)
{
	void *context = platform_context(NULL), *result;
	pthread_t thread;
	GLuint buffer;

	if (pthread_create(&thread, NULL, work_while_cancelled, context) ||
	    pthread_join(thread, &result))
		errx(99, "no thread");
	printf("cancelled: %d\n", result == PTHREAD_CANCELED);
	buffer = make_buffer(0);
	glDeleteBuffers(1, &buffer);
	platform_destroy_context(context);
}

static void store(GLuint buffer, int value)
{
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(value), &value);
}

static void print_stored(const char *who, const GLuint buffers[2])
{
	for (int i = 0, value; i < 2; i++) {
		glBindBuffer(GL_ARRAY_BUFFER, buffers[i]);
		glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(value), &value);
		printf("%s has %d\n", who, value);
	}
	fflush(stdout);
}

/* Each side writes by a command, and through a map from before the fork. */
static void forks(void)
{
	const GLbitfield flags = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT |
				 GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
	GLuint buffers[2] = { make_buffer(1), make_buffer(0) };
	int parent_wrote[2], *mapped;
	char byte = 0;

	glBufferStorage(GL_ARRAY_BUFFER, sizeof(int), &(int){ 2 }, flags);
	mapped = glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof(int), flags);
	if (pipe(parent_wrote))
		err(99, "pipe");
	if (!fork()) {
		if (read(parent_wrote[0], &byte, 1) != 1)
			_exit(99);
		print_stored("the child", buffers);
		store(buffers[0], 5);
		*mapped += 4;
		print_stored("the child", buffers);
		if (!fork()) {
			store(buffers[0], 7);
			*mapped = 8;
			_exit(0);
		}
		wait(NULL);
		print_stored("the child", buffers);
		_exit(0);
	}
	store(buffers[0], 3);
	*mapped = 4;
	if (write(parent_wrote[1], &byte, 1) != 1)
		err(99, "write");
	wait(NULL);
	print_stored("the parent", buffers);
	glDeleteBuffers(2, buffers);
}

static void errors(void)
{
	GLuint buffer = make_buffer(0), array;

	glBufferData(GL_ARRAY_BUFFER, -1, NULL, GL_STATIC_DRAW);
	glGetError();
	glEnable(GL_RED);
	glGetError();
	for (int i = 0; i < 4; i++)
		glBufferSubData(GL_ARRAY_BUFFER, 100 + i, 1, "");
	glBindBuffer(GL_RED, buffer);
	glGetError();
	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	glVertexArrayElementBuffer(array, 777);
	glDeleteVertexArrays(1, &array);
	glDeleteBuffers(1, &buffer);
}

static void environment(void)
{
	printf("MESA_DEBUG is %s\n", getenv("MESA_DEBUG") ?: "unset");
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} cases[] = {
		{ "cancel", cancel },
		{ "forks", forks },
		{ "errors", errors },
		{ "environment", environment },
	};

	if (argc < 3)
		errx(99, "too few arguments");
	platform_open(argv[1]);
	platform_make_current(platform_context(NULL));
	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++)
		if (!strcmp(argv[2], cases[i].name))
			cases[i].run();
	return 0;
}
