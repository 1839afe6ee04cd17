/* SPDX-License-Identifier: MIT */
/* Turns an operation into the regions that it reads and writes. */
#ifndef GEMGL_CHECK_JOURNAL_FOOTPRINT_H
#define GEMGL_CHECK_JOURNAL_FOOTPRINT_H

#include "check/journal/journal.h"

struct footprint {
	struct access *accesses;
	size_t count;
};

#define for_each_access(access, footprint)                         \
	for (const struct access *(access) = (footprint).accesses; \
	     (access) < (footprint).accesses + (footprint).count; (access)++)

/* The result is valid until the next call. */
struct footprint footprint_of(const struct operation *operation);

#endif
