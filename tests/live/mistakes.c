// SPDX-License-Identifier: MIT
/* Mistakes whose moment the suites can see, and choose through standard input. */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenario.h"

#define THREADS 4
#define NOT_A_CAPABILITY 0x1234

static void tell(const char *word)
{
	puts(word);
	fflush(stdout);
}

static void wait_for_line(void)
{
	tell("waiting");
	getchar();
}

static void delete_twice(const char *label)
{
	GLuint buffer = make_buffer(64);

	set_label(buffer, label);
	glDeleteBuffers(1, &buffer);
	glDeleteBuffers(1, &buffer);
}

static void enable_nonsense(void)
{
	glEnable(NOT_A_CAPABILITY);
}

SCENARIO(repeats)
{
	static const char *const labels[] = { "a", "a", "b" };
	GLuint alive = make_buffer(16);

	tell("before");
	for (size_t i = 0; bad && i < 3; i++)
		delete_twice(labels[i]);
	tell("between");
	for (size_t i = 0; bad && i < 3; i++)
		enable_nonsense();
	glDeleteBuffers(1, &alive);
	tell("after");
}

SCENARIO(waits)
{
	wait_for_line();
}

SCENARIO(leaks)
{
	make_buffer(100);
}

SCENARIO(probes_then_forgets)
{
	for (int i = 0; i < 2; i++) {
		enable_nonsense();
		if (!i)
			REQUIRE(glGetError());
		delete_twice("marker");
		wait_for_line();
	}
}

/* A name of another share group, which is then given a store of its own. */
SCENARIO(excused_later)
{
	GLuint buffer = make_buffer(64);
	EGLContext other = make_context(NULL, false);

	make_current(other);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	wait_for_line();
	glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
	glDeleteBuffers(1, &buffer);
	make_current(context);
	eglDestroyContext(display, other);
	glDeleteBuffers(1, &buffer);
}

/* Each number has a stack of its own. */
static void by_number(unsigned int number)
{
	if (number == 1)
		enable_nonsense();
	else if (number & 1) // NOLINT(bugprone-branch-clone): two call sites.
		by_number(number / 2);
	else
		by_number(number / 2);
}

SCENARIO(flood)
{
	for (unsigned int number = 128; number < 256; number++)
		by_number(number);
}

static void *work(void *barrier)
{
	EGLContext own = make_context(NULL, false);

	make_current(own);
	pthread_barrier_wait(barrier);
	delete_twice("shared");
	enable_nonsense();
	make_current(NULL);
	eglDestroyContext(display, own);
	return NULL;
}

SCENARIO(in_threads)
{
	pthread_t threads[THREADS];
	pthread_barrier_t barrier;

	pthread_barrier_init(&barrier, NULL, THREADS);
	for (int i = 0; i < THREADS; i++)
		REQUIRE(!pthread_create(&threads[i], NULL, work, &barrier));
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
}

SCENARIO(in_child)
{
	int status;

	if (!fork()) {
		delete_twice("child");
		_exit(0);
	}
	wait(&status);
	printf("child: signal %d\n", WTERMSIG(status));
}

static volatile sig_atomic_t traps;

static void count_trap(int number)
{
	traps++;
}

SCENARIO(own_trap_handler)
{
	GLuint buffer = make_buffer(64);
	struct sigaction action;
	sigset_t mask;

	signal(SIGTRAP, count_trap);
	sigfillset(&mask);
	sigprocmask(SIG_BLOCK, &mask, NULL);
	glDeleteBuffers(1, &buffer);
	errno = EDOM;
	glDeleteBuffers(1, &buffer);
	REQUIRE(errno == EDOM);
	sigprocmask(SIG_BLOCK, NULL, &mask);
	sigaction(SIGTRAP, NULL, &action);
	REQUIRE(!traps && sigismember(&mask, SIGTRAP) &&
		action.sa_handler == count_trap);
	tell("unchanged");
}
