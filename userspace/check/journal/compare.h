/* SPDX-License-Identifier: MIT */
/* Finds where a buffer differs from an earlier copy of a part of it. */
#ifndef GEMGL_CHECK_JOURNAL_COMPARE_H
#define GEMGL_CHECK_JOURNAL_COMPARE_H

#include "check/journal/journal.h"

struct snapshot {
	const unsigned char *memory; /* The whole store. */
	unsigned char *copy; /* Of the bytes from @start to @end. */
	uint64_t start, end;
};

struct bytes {
	uint64_t start, end;
};

static inline bool bytes_are_none(struct bytes bytes)
{
	return bytes.start >= bytes.end;
}

/* It has copied nothing yet. False, with a note, if there is no room. */
bool snapshot_init(struct snapshot *snapshot, const void *memory,
		   uint64_t start, uint64_t end);
void snapshot_fini(struct snapshot *snapshot);

/* These leave out whatever is not within the snapshot. */
void snapshot_take(struct snapshot *snapshot, uint64_t start, uint64_t end);
/* From the first byte of the region that has changed to the last. */
struct bytes snapshot_changes(const struct snapshot *snapshot,
			      const struct region *region);
/* The first run of changed bytes. It ends at the first @gap unchanged ones. */
struct bytes snapshot_next_run(const struct snapshot *snapshot, uint64_t start,
			       uint64_t end, uint32_t gap);

#endif
