/* SPDX-License-Identifier: MIT */
/*
 * Reads a ledger while its process goes on writing it. The process takes no part
 * in that, and is never made to wait.
 */
#ifndef GEMGL_CLI_SNAPSHOT_READING_H
#define GEMGL_CLI_SNAPSHOT_READING_H

#include "cli/read/view.h"

struct site_reading {
	ledger_ref site;
	struct usage live;
};

struct reading {
	/* Copies from before and after. The later has all that the sites refer to. */
	struct view earlier, later;
	struct site_reading *sites; /* In order of place in the ledger. */
	size_t site_count;
	/* They held still twice in a row, and added up to the process's totals. */
	bool is_steady;
};

/* False and errno on failure. It is to be cleared either way. */
bool reading_take(struct reading *reading, int fd);
void reading_clear(struct reading *reading);

/* The next object from *@offset on that was there, unchanged, in both copies. */
const struct ledger_object *reading_next_object(struct reading *reading,
						size_t *offset);
/* The copy in which @ref, a member of such an @object, is sure to be its own. */
const struct view *reading_view_for(const struct reading *reading,
				    const struct ledger_object *object,
				    ledger_ref ref);

#endif
