// SPDX-License-Identifier: MIT
/* Marks spans, and prints each verdict as "NAME: FINDINGS WARNINGS MISUSES OBJECTS BYTES". */
#include <errno.h>
#include <gemgl.h>
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenario.h"

static uint64_t begin(const char *name)
{
	return gemgl_span_begin(name, 0);
}

static void finish(const char *name, uint64_t span)
{
	struct gemgl_span_verdict verdict;

	memset(&verdict, 0xff, sizeof(verdict));
	REQUIRE(!gemgl_span_judge(span, &verdict));
	REQUIRE(!verdict.text == !(verdict.findings || verdict.warnings));
	printf("%s: %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64
	       "\n",
	       name, verdict.findings, verdict.warnings, verdict.misuses,
	       verdict.leaked_objects, verdict.leaked_bytes);
	fflush(stdout);
	free(verdict.text);
	REQUIRE(!gemgl_span_end(span));
}

static void in_span(const char *name, void (*run)(void))
{
	uint64_t span = begin(name);

	run();
	finish(name, span);
}

static void nothing(void)
{
}

static void tidy(void)
{
	GLuint buffer = make_buffer(64);

	glDeleteBuffers(1, &buffer);
}

static void leak(void)
{
	make_buffer(100);
}

static void delete_twice(void)
{
	GLuint buffer = make_buffer(64);

	for (int i = 0; i < 2; i++)
		glDeleteBuffers(1, &buffer);
}

static void make_error(void)
{
	glEnable(0);
	glFlush();
	glGetError();
}

static void probe(void)
{
	glEnable(0);
	glGetError();
}

static void leak_in_own_context(void)
{
	EGLContext own = make_context(NULL, false);

	make_current(own);
	make_buffer(7);
	make_current(context);
	eglDestroyContext(display, own);
}

static void leak_context(void)
{
	make_context(NULL, false);
}

/* The second round makes the same mistakes at the same stacks and names. */
SCENARIO(verdicts)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} tests[] = {
		{ "leak", leak },
		{ "nothing", nothing },
		{ "twice", delete_twice },
		{ "tidy", tidy },
		{ "error", make_error },
		{ "probe", probe },
		{ "own", leak_in_own_context },
		{ "context", leak_context },
	};
	const size_t count = sizeof(tests) / sizeof(tests[0]);

	for (size_t i = 0; i < 2 * count; i++)
		in_span(tests[i % count].name, tests[i % count].run);
}

SCENARIO(nested)
{
	uint64_t outer = begin("outer"), shared, forgotten;

	in_span("inner", leak);
	shared = gemgl_span_begin("shared", GEMGL_SPAN_SHARED);
	in_span("part", leak);
	finish("shared", shared);
	forgotten = begin("forgotten");
	leak();
	finish("outer", outer);
	REQUIRE(gemgl_span_end(forgotten) == -1 && errno == EINVAL);
	REQUIRE(gemgl_span_judge(outer, &(struct gemgl_span_verdict){}) == -1 &&
		errno == EINVAL);
	leak();
}

SCENARIO(never_ended)
{
	int count = 0;

	while (begin("level"))
		count++;
	printf("%d\n", count);
	leak();
}

static void *leak_on_thread(void *name)
{
	uint64_t span = name ? begin(name) : 0;

	leak_in_own_context();
	if (name)
		finish(name, span);
	return NULL;
}

static void *begin_on_thread(void *span)
{
	*(uint64_t *)span = begin("rival");
	return NULL;
}

SCENARIO(threads)
{
	uint64_t span = begin("main"), rival;

	/* The threads make it current in turn. */
	make_current(EGL_NO_CONTEXT);
	context = EGL_NO_CONTEXT;
	in_thread(leak_on_thread, NULL);
	in_thread(leak_on_thread, "own");
	in_thread(begin_on_thread, &rival);
	in_thread(leak_on_thread, NULL);
	finish("main", span);
	finish("rival", rival);
}

SCENARIO(named)
{
	uint64_t span = begin(*argument ? argument : NULL);

	leak();
	finish("named", span);
}

SCENARIO(forked)
{
	uint64_t span = begin("both");

	leak();
	if (!fork()) {
		delete_twice();
		finish("child", span);
		_exit(0);
	}
	wait(NULL);
	finish("parent", span);
}

SCENARIO(crash)
{
	begin("doomed");
	tidy();
	raise(SIGSEGV);
}

/* A span for each frame. Only "bad" has a mistake in each. */
SCENARIO(frames)
{
	struct gemgl_span_verdict verdict;
	uint64_t span;

	for (int i = 0; i < 40000; i++) {
		char name[32];

		snprintf(name, sizeof(name), "frame %d", i);
		span = begin(name);
		(bad ? probe : tidy)();
		gemgl_span_end(span);
	}
	fflush(stdout);
	REQUIRE(!system("cat \"$GEMGL_CHECK_SESSION\"/ledger.* | wc -c"));
	span = begin("last");
	delete_twice();
	REQUIRE(bad ? gemgl_span_judge(span, &verdict) == -1 &&
				errno == ENOSPC :
		      !gemgl_span_judge(span, &verdict) &&
				verdict.misuses == 1);
	free(verdict.text);
}
