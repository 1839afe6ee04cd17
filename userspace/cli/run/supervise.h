/* SPDX-License-Identifier: MIT */
/* Runs a program under the checker, standing in for it towards its parent. */
#ifndef GEMGL_CLI_RUN_SUPERVISE_H
#define GEMGL_CLI_RUN_SUPERVISE_H

#include "cli/judge/report.h"

struct supervision {
	struct session_file settings;
	double timeout; /* In seconds; 0 for none. */
	/* No output, and no process left behind. */
	bool is_rerun;
};

/*
 * Runs report->argv and fills in the report. If the program cannot be started,
 * the command ends with 126 or 127.
 */
void supervise(const struct supervision *how, struct report *report);
/* The signal with which the user asked us to stop, or 0. */
int supervise_interruption(void);
/* Ends the command as a program with this wait status ended. */
_Noreturn void supervise_exit_like(int wait_status);

#endif
