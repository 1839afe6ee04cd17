/* SPDX-License-Identifier: MIT */
/* Says what changed between two snapshots or two reports. */
#ifndef GEMGL_CLI_DIFF_COMPARE_H
#define GEMGL_CLI_DIFF_COMPARE_H

#include "cli/diff/saved.h"
#include "cli/report/terminal.h"

/* The values are the exit statuses of `gemgl diff`, and of diff(1). */
enum diff_result {
	DIFF_NO_WORSE,
	DIFF_WORSE,
	DIFF_TROUBLE,
};

/* With @is_strict, warnings count, and what cannot be compared is trouble. */
enum diff_result compare_saved(const struct saved *before,
			       const struct saved *after, bool is_strict,
			       const struct terminal *terminal);

#endif
