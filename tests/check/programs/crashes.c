// SPDX-License-Identifier: MIT
/* Ways to crash while holding a buffer. The argument picks one. */
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenario.h"

static void leave(int number)
{
	_exit(70);
}

static void give_up(int number)
{
	abort();
}

static void do_nothing(int number)
{
}

// NOLINTNEXTLINE(misc-no-recursion): it is meant to run out of stack.
static int descend(volatile int depth)
{
	return depth < 0 ? 0 : descend(depth + 1) + 1;
}

static bool is(const char *way)
{
	return strstr(argument, way);
}

static void crash_now(void)
{
	static void (*volatile missing)(void);
	static volatile int zero;

	if (is("abort"))
		abort(); /* @crash-abort */
	if (is("call"))
		// NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage)
		missing(); /* @crash-call */
	/* On arm64 the quotient is 0, and only the call raises a signal. */
	if (is("divide"))
		// NOLINTNEXTLINE(clang-analyzer-core.DivideZero)
		raise(SIGFPE + getpid() / zero); /* @crash-divide */
	if (is("trap"))
		raise(SIGTRAP); /* @crash-trap */
	if (is("overflow"))
		descend(0);
	*(volatile char *)(void *)"constant" = 1; /* @crash-write */
}

SCENARIO(crash)
{
	sigset_t all;

	make_buffer(64);
	if (is("leaves"))
		signal(SIGSEGV, leave);
	if (is("gives-up"))
		signal(SIGSEGV, give_up);
	if (is("returns"))
		signal(SIGABRT, do_nothing);
	sigfillset(&all);
	if (is("blocked"))
		sigprocmask(SIG_BLOCK, &all, NULL);
	crash_now();
}

SCENARIO(death_test)
{
	GLuint buffer = make_buffer(64);
	int status;

	if (!fork())
		crash_now();
	REQUIRE(wait(&status) > 0 && WIFSIGNALED(status));
	glDeleteBuffers(1, &buffer);
}

SCENARIO(survives_abort_signal)
{
	signal(SIGABRT, do_nothing);
	make_buffer(64);
	raise(SIGABRT);
}
