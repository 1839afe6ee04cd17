/* SPDX-License-Identifier: MIT */
/* Runs a program under the checker, standing in for it towards its parent. */
#ifndef GEMGL_CLI_RUN_SUPERVISE_H
#define GEMGL_CLI_RUN_SUPERVISE_H

#include "cli/run/session.h"

struct supervision {
	struct session_file settings;
	double timeout; /* In seconds; 0 for none. */
	double duration; /* Of --for; 0 for none. */
	/* Where findings are shown as they happen, or NULL. */
	const struct terminal *terminal;
	/* No output, and no process left behind. */
	bool is_rerun;
};

/*
 * Runs report->argv and fills in the report. If the program cannot be started,
 * the command ends with 126 or 127.
 */
void supervise(const struct supervision *how, struct report *report);
/* The middle of supervise(), for a worker: from the start to the last child. */
void supervise_in(struct session *session, const struct supervision *how);
/* Ends the command as a program with this wait status ended. */
_Noreturn void supervise_exit_like(int wait_status);

#endif
