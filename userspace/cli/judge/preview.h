/* SPDX-License-Identifier: MIT */
/* What the report will say of findings that a process has just recorded. */
#ifndef GEMGL_CLI_JUDGE_PREVIEW_H
#define GEMGL_CLI_JUDGE_PREVIEW_H

#include "cli/data/report.h"

struct preview {
	const ledger_ref *records;
	size_t count;
	bool still_running;
	/* Gets each that is not silenced, and a report of only its process. */
	void (*take)(const struct report *draft, struct finding *finding,
		     void *data);
	void *data;
};

/* Changes neither the report, nor what its suppressions have matched. */
void preview_findings(const struct report *report, const void *ledger,
		      size_t size, const struct preview *preview);

#endif
