// SPDX-License-Identifier: MIT
#include "cli/run/signals.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/support/progress.h"
#include "util/clock.h"
#include "util/macros.h"

#define SECOND_NS 1000000000l
#define POLL_NS (SECOND_NS / 20)
/* Most reports are finished in this time, and are worth having. */
#define WORK_GRACE_NS SECOND_NS

static const int stop_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };

static sigset_t handled;
/* As we got them, for the program. */
static sigset_t original_mask;
static sighandler_t original_sigchld;

/* The handler runs only during work, which changes none of these. */
static pid_t program;
static int interruption;
static unsigned int interruption_count;
static void (*clean_up_work)(void);
static uint64_t stop_seen_ns;
static timer_t work_timer;
static bool has_work_timer;

void signals_take_over(void)
{
	/* Job control acts on the whole process group. */
	static const int left_alone[] = { SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT };

	sigfillset(&handled);
	for (size_t i = 0; i < ARRAY_SIZE(left_alone); i++)
		sigdelset(&handled, left_alone[i]);
	sigprocmask(SIG_BLOCK, &handled, &original_mask);
	original_sigchld = signal(SIGCHLD, SIG_DFL);
}

void signals_restore(void)
{
	signal(SIGCHLD, original_sigchld);
	sigprocmask(SIG_SETMASK, &original_mask, NULL);
}

void signals_set_program(pid_t pid)
{
	program = pid;
}

static bool asks_to_stop(int number)
{
	struct sigaction action;

	/* Under nohup, a hangup does not. */
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		if (number == stop_signals[i])
			return !sigaction(number, NULL, &action) &&
			       action.sa_handler != SIG_IGN;
	return false;
}

/*
 * The handler below calls these. Beyond POSIX's list of safe functions they use
 * only errno and plain system calls.
 */
// NOLINTBEGIN(bugprone-signal-handler)
static int take(long patience_ns)
{
	const struct timespec patience = { .tv_nsec = patience_ns };
	siginfo_t info;
	int number = sigtimedwait(&handled, &info, &patience);

	if (number < 0 || number == SIGCHLD || info.si_pid == getpid() ||
	    (program && info.si_pid == program))
		return 0;
	if (asks_to_stop(number)) {
		interruption = number;
		interruption_count++;
	}
	/* The terminal's keys and resizes reach the program by themselves. */
	if (info.si_code == SI_KERNEL &&
	    (number == SIGINT || number == SIGQUIT || number == SIGWINCH))
		return 0;
	return number;
}

static void pass_on(int number)
{
	if (program && number)
		kill(program, number);
}

int signals_await(void)
{
	return take(POLL_NS);
}

void signals_relay(void)
{
	pass_on(signals_await());
}

int signals_interruption(void)
{
	return interruption;
}

unsigned int signals_interruption_count(void)
{
	return interruption_count;
}

int signals_pending_stop(void)
{
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		if (sigismember(&pending, stop_signals[i]) &&
		    asks_to_stop(stop_signals[i]))
			return stop_signals[i];
	return 0;
}

static void set_blocked(int how, int number)
{
	sigset_t only;

	sigemptyset(&only);
	sigaddset(&only, number);
	sigprocmask(how, &only, NULL);
}

void signals_die(int number)
{
	/* A core file of ours would replace the program's. */
	prctl(PR_SET_DUMPABLE, 0);
	signal(number, SIG_DFL);
	set_blocked(SIG_UNBLOCK, number);
	raise(number);
	_exit(128 + number);
}

static bool program_runs(void)
{
	siginfo_t ended = {};

	return program &&
	       !waitid(P_PID, program, &ended, WEXITED | WNOHANG | WNOWAIT) &&
	       !ended.si_pid;
}

static void look_for_stop(int unused)
{
	int error = errno, number = signals_pending_stop();

	progress_draw();
	if (!number) {
		stop_seen_ns = 0;
	} else if (!stop_seen_ns) {
		stop_seen_ns = monotonic_ns();
	} else if (monotonic_ns() - stop_seen_ns > WORK_GRACE_NS) {
		if (!program_runs()) {
			if (clean_up_work)
				clean_up_work();
			signals_die(number);
		}
		pass_on(take(0));
	}
	errno = error;
}
// NOLINTEND(bugprone-signal-handler)

/* The timer borrows SIGCHLD, the one signal that is never the program's. */
void signals_begin_work(void (*clean_up)(void))
{
	static const struct itimerspec ticks = { .it_interval.tv_nsec = POLL_NS,
						 .it_value.tv_nsec = POLL_NS };
	struct sigevent tick = { .sigev_notify = SIGEV_SIGNAL,
				 .sigev_signo = SIGCHLD };

	clean_up_work = clean_up;
	signal(SIGCHLD, look_for_stop);
	has_work_timer = !timer_create(CLOCK_MONOTONIC, &tick, &work_timer);
	if (has_work_timer)
		timer_settime(work_timer, 0, &ticks, NULL);
	set_blocked(SIG_UNBLOCK, SIGCHLD);
}

void signals_end_work(void)
{
	set_blocked(SIG_BLOCK, SIGCHLD);
	if (has_work_timer)
		timer_delete(work_timer);
	signal(SIGCHLD, SIG_DFL);
	if (!signals_pending_stop())
		stop_seen_ns = 0;
}
