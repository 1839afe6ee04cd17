// SPDX-License-Identifier: MIT
/* Counts the calling thread's system calls. The parent does it, by ptrace. */
#include <signal.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define REPEATS 1000

/* A call that the work never makes, to mark where it ends. */
#define END_MARK SYS_getppid

static long trace_until_mark(pid_t child)
{
	struct __ptrace_syscall_info call;
	long calls = 0;
	int status;

	CHECK(waitpid(child, &status, 0) == child && WIFSTOPPED(status));
	CHECK(!ptrace(PTRACE_SETOPTIONS, child, NULL,
		      PTRACE_O_TRACESYSGOOD | PTRACE_O_EXITKILL));
	for (;;) {
		CHECK(!ptrace(PTRACE_SYSCALL, child, NULL, NULL));
		CHECK(waitpid(child, &status, 0) == child &&
		      WIFSTOPPED(status));
		CHECK(ptrace(PTRACE_GET_SYSCALL_INFO, child, sizeof(call),
			     &call) > 0);
		if (call.op != PTRACE_SYSCALL_INFO_ENTRY)
			continue;
		if (call.entry.nr == END_MARK)
			return calls;
		calls++;
	}
}

static double count_calls(void (*prepare)(long), void (*work)(long),
			  long argument, int repeats)
{
	pid_t child = fork();
	long calls;

	CHECK(child >= 0);
	if (!child) {
		context_create(COMPAT, NULL);
		prepare(argument);
		CHECK(!ptrace(PTRACE_TRACEME, 0, NULL, NULL));
		syscall(SYS_tkill, gettid(), SIGSTOP);
		for (int i = 0; i < repeats; i++)
			work(argument);
		syscall(END_MARK);
		_exit(EXIT_FAILURE);
	}
	calls = trace_until_mark(child);
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	return (double)calls / repeats;
}

double calls_for_names(long count)
{
	return count_calls(work_names, work_names, count, REPEATS);
}

double calls_for_cycle(long size)
{
	return count_calls(work_cycle, work_cycle, size, REPEATS);
}

static GLuint *population;

static void prepare_batch(long count)
{
	population = create_population(count);
}

static void delete_batch(long count)
{
	glDeleteBuffers(count, population);
}

double calls_for_batch_delete(long count)
{
	return count_calls(prepare_batch, delete_batch, count, 1);
}
