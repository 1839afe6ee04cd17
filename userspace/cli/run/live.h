/* SPDX-License-Identifier: MIT */
/* Shows findings while the program runs, for --live and --break. */
#ifndef GEMGL_CLI_RUN_LIVE_H
#define GEMGL_CLI_RUN_LIVE_H

#include "cli/data/report.h"
#include "cli/report/terminal.h"

struct live {
	const struct terminal *terminal; /* NULL unless either option is on. */
	struct report *report;
	void *feeds; /* A tree, with one for each ledger. */
	void *shown; /* A tree of findings. */
	size_t shown_count;
};

/*
 * Shows what is new in the ledger at @path, up to the record @newest. The last
 * look is the one at a process that has ended.
 */
void live_look(struct live *live, const char *path, ledger_ref newest,
	       bool has_ended);
/* For a process that waits inside a call. True if it is to stop there. */
bool live_breaks(struct live *live, const char *path, ledger_ref newest);
/* Tells the report, which must be complete, what it need not repeat. */
void live_end(struct live *live);

#endif
