/* SPDX-License-Identifier: MIT */
/* Finds the entries of two files that stand for the same place in the code. */
#ifndef GEMGL_CLI_DIFF_MATCH_H
#define GEMGL_CLI_DIFF_MATCH_H

#include "cli/diff/saved.h"

/* An entry that is new has no @before, and one that has gone no @after. */
struct change {
	const struct entry *before, *after;
};

struct changes {
	struct change *items;
	size_t count;
};

/* Those whose amounts differ. The caller frees the items. */
struct changes match_entries(const struct saved *before,
			     const struct saved *after);

#endif
