/* SPDX-License-Identifier: MIT */
/* The command's end of the folder that ledger/format.h describes. */
#ifndef GEMGL_CLI_RUN_SESSION_H
#define GEMGL_CLI_RUN_SESSION_H

#include "cli/run/live.h"

struct session {
	char *folder;
	struct session_file *file;
	struct report *report;
	struct live live;
	uint64_t start_ns;
	uint32_t ledgers_judged;
	bool only_at_end; /* Polling reports on nothing. */
	/* Under --break: the last poll saw a process that no debugger holds. */
	bool is_advancing;
};

/* Makes the folder, and names it in the environment. */
void session_begin(struct session *session, const struct session_file *settings,
		   struct report *report);
uint64_t session_elapsed_ns(const struct session *session);
/* Reports on the processes that have ended. Returns how many have not. */
size_t session_poll(struct session *session);
/* Answers QUESTION_BREAK for the ledger of this @name. */
bool session_breaks(struct session *session, const char *name,
		    ledger_ref newest);
/* The same for QUESTION_SPAN. */
int session_judge_span(struct session *session, const char *name,
		       ledger_ref span);
/* Reports on the rest, and removes the folder. */
void session_end(struct session *session);

#endif
