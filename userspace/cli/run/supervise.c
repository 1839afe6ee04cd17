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

#include "cli/run/file_server.h"
#include "cli/run/launch.h"
#include "cli/run/signals.h"
#include "cli/support/status.h"

#define SECOND_NS 1000000000ull
/* For children that outlive the program: any, and those that use GL. */
#define STRAGGLERS_NS (2 * SECOND_NS)
#define STRAGGLERS_WITH_GL_NS (10 * SECOND_NS)
/* From SIGTERM to SIGKILL, when --for has run out. */
#define GRACE_NS (3 * SECOND_NS)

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
		signals_restore();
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

/* Waits a moment, and does what has been asked of the command. */
static void attend(void)
{
	signals_relay();
	file_server_answer();
}

/* False once we have no children. Orphans become ours, so that is all. */
static bool reap(pid_t *program, int *program_status)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid == *program) {
			*program = 0;
			signals_set_program(0);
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
		attend();
	}
	tdestroy(done, free);
}

static void wait_for_stragglers(struct session *session)
{
	uint64_t start = monotonic_ns();
	unsigned int earlier = signals_interruption_count();
	pid_t none = 0;
	int status;

	while (reap(&none, &status) &&
	       signals_interruption_count() == earlier &&
	       monotonic_ns() - start < (session_poll(session) ?
						 STRAGGLERS_WITH_GL_NS :
						 STRAGGLERS_NS))
		attend();
}

static bool has_passed(uint64_t ns, double seconds)
{
	return seconds && (double)ns > seconds * 1e9;
}

static void wait_for_program(struct session *session,
			     const struct supervision *how, pid_t *program)
{
	struct ending *end = &session->report->end;
	bool breaks = session->report->criteria.settings.breaks;
	uint64_t now_ns = 0, counted_ns = 0;

	while (reap(program, &end->wait_status)) {
		bool uses_gl = session_poll(session);
		uint64_t before_ns = now_ns;

		now_ns = session_elapsed_ns(session);
		/* Or --for would end a debugger while someone is thinking. */
		if (!breaks || session->is_advancing)
			counted_ns += now_ns - before_ns;

		/* With --for, a launcher that has left does not end the run. */
		if (!*program &&
		    (!uses_gl || !how->duration || signals_interruption()))
			return;
		end->timed_out = has_passed(now_ns, how->timeout);
		if (end->timed_out)
			return;
		if (has_passed(counted_ns, how->duration)) {
			end->stop_ns = session_elapsed_ns(session);
			session->file->stop_ns = end->stop_ns;
			return;
		}
		attend();
	}
}

static void run_to_last_child(struct session *session,
			      const struct supervision *how)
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
	signals_set_program(program);
	wait_for_program(session, how, &program);
	end->duration_ns = session_elapsed_ns(session);

	if (end->stop_ns)
		end_descendants(SIGTERM, GRACE_NS, &program, &end->wait_status);
	else if (!end->timed_out)
		wait_for_stragglers(session);
	if (end->stop_ns || end->timed_out || how->is_rerun)
		end_descendants(SIGKILL, STRAGGLERS_WITH_GL_NS, &program,
				&end->wait_status);
}

void supervise_in(struct session *session, const struct supervision *how)
{
	file_server_start(session);
	run_to_last_child(session, how);
	file_server_stop();
	signals_set_program(0);
}

void supervise(const struct supervision *how, struct report *report)
{
	struct session session;

	signals_take_over();
	session_begin(&session, &how->settings, report);
	session.live.terminal = how->terminal;
	supervise_in(&session, how);
	session_end(&session);
	if (report->end.pid < 0)
		exit(WEXITSTATUS(report->end.wait_status));
}

void supervise_exit_like(int wait_status)
{
	if (WIFSIGNALED(wait_status))
		signals_die(WTERMSIG(wait_status));
	exit(WEXITSTATUS(wait_status));
}
