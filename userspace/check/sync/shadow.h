/* SPDX-License-Identifier: MIT */
/*
 * Finds the CPU's writes to bytes that unfinished work uses.
 *
 * A map that does not wait has a shadow, with a copy of those bytes as the work saw
 * them. They are compared at the latest just before the work counts as finished.
 * No page is protected, so the kernel can still write into a map.
 */
#ifndef GEMGL_CHECK_SYNC_SHADOW_H
#define GEMGL_CHECK_SYNC_SHADOW_H

#include "check/sync/wording.h"
#include "util/list.h"

struct shadow {
	struct list link;
	struct journal *journal;
	struct map_use map;
	struct snapshot seen;

	/* In @seen, every byte of the map is as it was last flushed or used. */
	bool is_complete;
	bool flushed_since_use;
	struct call
		compared; /* The last call that compared all of the work's bytes. */

	/* What commands of these queues may be writing right now. */
	struct bytes unsettled;
	uint64_t unsettled_by;
};

#define for_each_shadow(shadow) list_for_each_entry(shadow, &shadows, link)
extern struct list shadows __attribute__((visibility("hidden")));

/* Gives a new map a shadow, if it needs one. @whole asks for a complete one. */
void shadow_open(struct journal *journal, const struct buffer_access *buffer,
		 bool whole);
void shadow_close(struct shadow *shadow);

/* Warns of the changes within a range. Each read or write is blamed once. */
void shadow_compare(struct shadow *shadow, uint64_t start, uint64_t end);
/* The same, and then takes the present bytes as seen. */
void shadow_accept(struct shadow *shadow, uint64_t start, uint64_t end);
/* These come once all of the step's accesses have been checked. */
void shadow_note_read(struct shadow *shadow, const struct access *access);
void shadow_note_write(struct shadow *shadow, const struct access *access);

/* These are for each step, while there are shadows. This one comes first. */
void shadows_settle(void);
void shadows_compare_early(void);
/* Would they compare in a step that has nothing else to do? It needs no lock. */
bool shadows_are_eager(void);
/* Finds the writes so far that race with the work up to @clock. */
void shadows_compare_up_to(const struct clock *clock);
/* Makes the work up to @clock finished, by the step. @wait may be NULL. */
void work_finishes(const struct clock *clock, const struct wait *wait);

/* For the child of a fork(). */
void shadows_forget(void);

#endif
