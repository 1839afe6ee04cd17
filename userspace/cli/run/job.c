// SPDX-License-Identifier: MIT
#include "cli/run/job.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/support/status.h"

/* Opened anew, as a descriptor that is inherited shares its position. */
static void rewind_input(off_t start)
{
	int input = open("/proc/self/fd/0", O_RDONLY);

	if (input > STDIN_FILENO) {
		dup2(input, STDIN_FILENO);
		close(input);
	}
	lseek(STDIN_FILENO, start, SEEK_SET);
}

void job_start(struct job *job, const struct supervision *how,
	       struct report *report, off_t input_start)
{
	job->end = mmap(NULL, sizeof(*job->end), PROT_READ | PROT_WRITE,
			MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	session_begin(&job->session, &how->settings, report);
	job->session.only_at_end = true;
	job->worker = job->end == MAP_FAILED ? -1 : fork();
	if (job->worker < 0) {
		say("cannot start a rerun: %m");
		session_end(&job->session);
		exit(EXIT_GEMGL_FAILED);
	}
	if (job->worker)
		return;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	rewind_input(input_start);
	supervise_in(&job->session, how);
	*job->end = report->end;
	_exit(0);
}

bool job_finish(struct job *job)
{
	int status = 0;

	if (!job->worker)
		return false;
	session_poll(&job->session);
	if (!waitpid(job->worker, &status, WNOHANG))
		return false;
	job->worker = 0;
	job->session.report->end = *job->end;
	job->session.report->incomplete |= status != 0;
	munmap(job->end, sizeof(*job->end));
	session_end(&job->session);
	return true;
}
