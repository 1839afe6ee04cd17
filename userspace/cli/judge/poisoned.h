/* SPDX-License-Identifier: MIT */
/* Makes the findings of --poison-each. */
#ifndef GEMGL_CLI_JUDGE_POISONED_H
#define GEMGL_CLI_JUDGE_POISONED_H

#include "cli/judge/baseline.h"

struct evidence {
	/* The same one twice, or two that change nothing alone. */
	const struct origin *origins[2];
	enum fill fill;
	/* The first that differs, or NULL if only the program's ending does. */
	const struct trace_output *output;
	struct report *plain, *poisoned;
	bool has_pictures; /* Those runs have pictures of @output to take over. */
};

void poisoned_report(struct report *report, const struct baseline *baseline,
		     const struct evidence *evidence);

#endif
