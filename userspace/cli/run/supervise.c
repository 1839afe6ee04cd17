// SPDX-License-Identifier: MIT
#include "cli/run/supervise.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <search.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/run/launch.h"
#include "cli/support/status.h"

#define SECOND_NS 1000000000ull
#define POLL_NS (SECOND_NS / 20)
/* For children that outlive the program: any, and those that use GL. */
#define LINGER_NS (2 * SECOND_NS)
#define LINGER_WITH_GL_NS (10 * SECOND_NS)
/* From SIGTERM to SIGKILL, when --for has run out. */
#define GRACE_NS (3 * SECOND_NS)

/* Blocked from the first run on, and taken with sigtimedwait(). */
static sigset_t handled;
/* As we got them, for the program. */
static sigset_t original_mask;
static sighandler_t original_sigchld;
static int interruption;

static void take_signals(void)
{
	/* Job control acts on the whole process group. */
	static const int left_alone[] = { SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT };
	static bool taken;

	if (taken)
		return;
	taken = true;
	sigfillset(&handled);
	for (size_t i = 0; i < ARRAY_SIZE(left_alone); i++)
		sigdelset(&handled, left_alone[i]);
	sigprocmask(SIG_BLOCK, &handled, &original_mask);
	original_sigchld = signal(SIGCHLD, SIG_DFL);
}

static void silence(void)
{
	int null = open("/dev/null", O_WRONLY);

	dup2(null, STDOUT_FILENO);
	dup2(null, STDERR_FILENO);
	if (null > STDERR_FILENO)
		close(null);
}

/* The child's pid, or -1 and errno. */
static pid_t spawn(char **argv, bool silent)
{
	pid_t parent = getpid(), child;
	int errors[2], error = 0;

	if (pipe2(errors, O_CLOEXEC))
		return -1;
	child = fork();
	if (!child) {
		/* SIGKILL is the one signal that we cannot pass on. */
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		if (silent)
			silence();
		signal(SIGCHLD, original_sigchld);
		sigprocmask(SIG_SETMASK, &original_mask, NULL);
		if (getppid() == parent)
			execvp(argv[0], argv);
		error = errno;
		_exit(write(errors[1], &error, sizeof(error)) < 0);
	}
	if (child < 0)
		error = errno;
	close(errors[1]);
	if (read(errors[0], &error, sizeof(error)) > 0)
		waitpid(child, NULL, 0);
	close(errors[0]);
	errno = error;
	return error ? -1 : child;
}

static bool asks_to_stop(int number)
{
	struct sigaction action;

	/* Under nohup, a hangup does not. */
	return (number == SIGINT || number == SIGTERM || number == SIGHUP ||
		number == SIGQUIT) &&
	       !sigaction(number, NULL, &action) &&
	       action.sa_handler != SIG_IGN;
}

int supervise_await_signal(pid_t program)
{
	static const struct timespec poll = { .tv_nsec = POLL_NS };
	siginfo_t info;
	int number = sigtimedwait(&handled, &info, &poll);

	if (number < 0 || number == SIGCHLD || info.si_pid == getpid() ||
	    (program && info.si_pid == program))
		return 0;
	if (asks_to_stop(number))
		interruption = number;
	/* The terminal's keys and resizes reach the program by themselves. */
	if (info.si_code == SI_KERNEL &&
	    (number == SIGINT || number == SIGQUIT || number == SIGWINCH))
		return 0;
	return number;
}

static void relay_signal(pid_t program)
{
	int number = supervise_await_signal(program);

	if (program && number)
		kill(program, number);
}

/* False once we have no children. Orphans become ours, so that is all. */
static bool reap(pid_t *program, int *program_status)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid == *program) {
			*program = 0;
			*program_status = status;
		}
	}
	return !pid;
}

static int compare_pids(const void *left, const void *right)
{
	return COMPARE(*(const pid_t *)left, *(const pid_t *)right);
}

/* Passes over those in the tree @done, and adds the others to it. */
static void signal_children(int number, void **done)
{
	glob_t found = {};

	glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		size_t size;
		char *line = read_file(found.gl_pathv[i], 512, &size);
		/* "pid (name) S parent", where the name may hold anything. */
		const char *rest = line ? strrchr(line, ')') : NULL;
		pid_t pid = rest ? (pid_t)strtol(line, NULL, 10) : 0;

		if (rest && strlen(rest) > 4 &&
		    strtol(rest + 4, NULL, 10) == getpid() &&
		    !tree_find(done, &pid, compare_pids)) {
			tree_add(done, &pid, sizeof(pid), compare_pids);
			kill(pid, number);
		}
		free(line);
	}
	globfree(&found);
}

/* Each round makes the next generation our own children. */
static void end_descendants(int number, uint64_t patience_ns, pid_t *program,
			    int *program_status)
{
	uint64_t deadline = monotonic_ns() + patience_ns;
	void *done = NULL;

	while (reap(program, program_status) && monotonic_ns() < deadline) {
		signal_children(number, &done);
		relay_signal(0);
	}
	tdestroy(done, free);
}

static void wait_for_stragglers(struct session *session)
{
	uint64_t start = monotonic_ns();
	int earlier = interruption, status;
	pid_t none = 0;

	interruption = 0;
	while (reap(&none, &status) && !interruption &&
	       monotonic_ns() - start <
		       (session_poll(session) ? LINGER_WITH_GL_NS : LINGER_NS))
		relay_signal(0);
	if (!interruption)
		interruption = earlier;
}

static bool has_passed(const struct session *session, double seconds)
{
	return seconds && (double)session_elapsed_ns(session) > seconds * 1e9;
}

static void wait_for_program(struct session *session,
			     const struct supervision *how, pid_t *program)
{
	struct ending *end = &session->report->end;

	while (reap(program, &end->wait_status)) {
		bool uses_gl = session_poll(session);

		/* With --for, a launcher that has left does not end the run. */
		if (!*program && (!uses_gl || !how->duration || interruption))
			return;
		end->timed_out = has_passed(session, how->timeout);
		if (end->timed_out)
			return;
		if (has_passed(session, how->duration)) {
			end->stop_ns = session_elapsed_ns(session);
			session->file->stop_ns = end->stop_ns;
			return;
		}
		relay_signal(*program);
	}
}

void supervise_in(struct session *session, const struct supervision *how)
{
	struct ending *end = &session->report->end;
	char **argv = session->report->argv;
	pid_t program;

	prctl(PR_SET_CHILD_SUBREAPER, 1);
	end->pid = program = spawn(argv, how->is_rerun);
	if (program < 0) {
		end->wait_status =
			W_EXITCODE(launch_explain(argv[0], errno), 0);
		return;
	}
	wait_for_program(session, how, &program);
	end->duration_ns = session_elapsed_ns(session);

	if (end->stop_ns)
		end_descendants(SIGTERM, GRACE_NS, &program, &end->wait_status);
	else if (!end->timed_out)
		wait_for_stragglers(session);
	if (end->stop_ns || end->timed_out || how->is_rerun)
		end_descendants(SIGKILL, LINGER_WITH_GL_NS, &program,
				&end->wait_status);
}

void supervise(const struct supervision *how, struct report *report)
{
	struct session session;

	take_signals();
	session_begin(&session, &how->settings, report);
	supervise_in(&session, how);
	session_end(&session);
	if (report->end.pid < 0)
		exit(WEXITSTATUS(report->end.wait_status));
}

int supervise_interruption(void)
{
	return interruption;
}

void supervise_exit_like(int wait_status)
{
	int number = WTERMSIG(wait_status);
	sigset_t only;

	if (!WIFSIGNALED(wait_status))
		exit(WEXITSTATUS(wait_status));

	/* A core file of ours would replace the program's. */
	prctl(PR_SET_DUMPABLE, 0);
	signal(number, SIG_DFL);
	sigemptyset(&only);
	sigaddset(&only, number);
	sigprocmask(SIG_UNBLOCK, &only, NULL);
	raise(number);
	exit(128 + number);
}
