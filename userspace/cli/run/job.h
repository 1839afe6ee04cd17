/* SPDX-License-Identifier: MIT */
/*
 * A rerun, supervised by a worker process. That tells the processes of one run
 * from those of the others that go on at the same time.
 */
#ifndef GEMGL_CLI_RUN_JOB_H
#define GEMGL_CLI_RUN_JOB_H

#include "cli/run/supervise.h"

struct job {
	pid_t worker; /* 0 while there is none. */
	struct session session;
	struct ending *end; /* Shared with the worker. */
};

/* If standard input is a file, the program reads it from @input_start. */
void job_start(struct job *job, const struct supervision *how,
	       struct report *report, off_t input_start);
/* True, once, when the run is over and its report is filled in. */
bool job_finish(struct job *job);

#endif
