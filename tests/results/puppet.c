// SPDX-License-Identifier: MIT
/* Does what each line of its input says, and answers with its process ID. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "context.h"

#define WORKERS 3
#define SIZE 100

static atomic_long rounds[WORKERS];
static atomic_bool is_stopping;
static pthread_t workers[WORKERS];
static GLuint last;

static GLuint make(const char *label)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, SIZE, NULL, GL_STATIC_DRAW);
	glObjectLabel(GL_BUFFER, buffer, -1, label);
	return buffer;
}

static GLuint make_left(void)
{
	return make("left");
}

static GLuint make_right(void)
{
	return make("right");
}

/* It always has one or two buffers, from two stacks by turns. */
static void *churn(void *counter)
{
	GLuint left, right = 0;

	use_context();
	while (!is_stopping) {
		left = make_left();
		glDeleteBuffers(1, &right);
		right = make_right();
		glDeleteBuffers(1, &left);
		++*(atomic_long *)counter;
	}
	glDeleteBuffers(1, &right);
	eglDestroyContext(eglGetCurrentDisplay(), eglGetCurrentContext());
	eglReleaseThread();
	return NULL;
}

static void await_rounds(const char *unused)
{
	for (int i = 0; i < WORKERS; i++)
		for (long before = rounds[i]; rounds[i] < before + 2;)
			usleep(1000);
}

static void start_workers(const char *unused)
{
	for (int i = 0; i < WORKERS; i++)
		pthread_create(&workers[i], NULL, churn, &rounds[i]);
	await_rounds(NULL);
}

static void stop_workers(const char *unused)
{
	is_stopping = 1;
	for (int i = 0; i < WORKERS; i++)
		pthread_join(workers[i], NULL);
}

static void begin(const char *unused)
{
	use_context();
}

static void keep(const char *label)
{
	last = make(label);
}

static void keep_other(const char *label)
{
	last = make(label);
}

/* Two calls in one function, of which the label chooses one. */
static void keep_either(const char *label)
{
	if (*label == 'a')
		last = make("same");
	else
		last = make("same"), glFlush();
}

static void drop(const char *unused)
{
	glDeleteBuffers(1, &last);
}

static void hold(const char *unused)
{
	GLuint arrays[2];

	glGenVertexArrays(2, arrays);
	glBindVertexArray(arrays[0]);
	glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 0, NULL);
	glBindVertexArray(0);
	drop(NULL);
}

static void err(const char *unused)
{
	glEnable(GL_TRIANGLES);
	glFlush();
}

static void write_blindly(const char *unused)
{
	GLuint buffer = make("");

	*(char *)glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY) = 1;
	glDeleteBuffers(1, &buffer);
}

static void begin_span(const char *name)
{
	uint64_t (*span_begin)(const char *, unsigned int) =
		dlsym(RTLD_DEFAULT, "gemgl_span_begin");

	span_begin(name, 0);
}

static void crash(const char *unused)
{
	abort();
}

static void *serve(void *unused);

static void end_first_thread(const char *unused)
{
	pthread_t heir;

	pthread_create(&heir, NULL, serve, NULL);
	printf("%d\n", getpid());
	fflush(stdout);
	pthread_exit(NULL);
}

static void *serve(void *unused)
{
	static const struct {
		const char *word;
		void (*action)(const char *rest);
	} commands[] = {
		{ "begin", begin },	    { "span", begin_span },
		{ "keep", keep },	    { "other", keep_other },
		{ "either", keep_either },  { "drop", drop },
		{ "hold", hold },	    { "err", err },
		{ "write", write_blindly }, { "crash", crash },
		{ "start", start_workers }, { "await", await_rounds },
		{ "stop", stop_workers },   { "abdicate", end_first_thread },
	};
	char line[256], *rest;

	while ((rest = fgets(line, sizeof(line), stdin))) {
		line[strcspn(line, "\n")] = 0;
		strsep(&rest, " ");
		for (size_t i = 0; i < sizeof(commands) / sizeof(commands[0]);
		     i++)
			if (!strcmp(line, commands[i].word))
				commands[i].action(rest ? rest : "");
		printf("%d\n", getpid());
		fflush(stdout);
	}
	exit(0);
}

int main(void)
{
	serve(NULL);
}
