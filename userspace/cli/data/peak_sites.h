/* SPDX-License-Identifier: MIT */
/* Who had the memory of a process at its peak. */
#ifndef GEMGL_CLI_DATA_PEAK_SITES_H
#define GEMGL_CLI_DATA_PEAK_SITES_H

#include "cli/symbols/frame.h"
#include "ledger/format.h"

/* The objects from one stack that were alive at the peak. */
struct peak_site {
	const struct stack *created;
	enum kind object;
	struct usage usage;
	char *label;
	struct shape shape; /* Of the largest that it ever had. */
};

/* Makes one of those that read the same, largest first. Gives the new count. */
size_t peak_sites_merge(struct peak_site *sites, size_t count);
struct peak_site *peak_sites_copy(const struct peak_site *sites, size_t count);
void peak_sites_free(struct peak_site *sites, size_t count);

#endif
