/* SPDX-License-Identifier: MIT */
/*
 * Finds the CPU's writes to bytes that unfinished work uses.
 *
 * A map that does not wait has a watch, with a copy of those bytes as the work saw
 * them. They are compared at the latest just before the work counts as finished.
 * No page is protected, so the kernel can still write into a map.
 */
#ifndef GEMGL_CHECK_SYNC_WATCH_H
#define GEMGL_CHECK_SYNC_WATCH_H

#include "check/sync/wording.h"
#include "util/list.h"

struct watch {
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

#define for_each_watch(watch) list_for_each_entry(watch, &watches, link)
extern struct list watches __attribute__((visibility("hidden")));

/* Gives a new map a watch, if it needs one. @whole asks for a complete one. */
void watch_open(struct journal *journal, const struct buffer_access *buffer,
		bool whole);
void watch_close(struct watch *watch);

/* Warns of the changes within a range. Each read or write is blamed once. */
void watch_compare(struct watch *watch, uint64_t start, uint64_t end);
/* The same, and then takes the present bytes as seen. */
void watch_accept(struct watch *watch, uint64_t start, uint64_t end);
/* These come once all of the step's accesses have been checked. */
void watch_note_read(struct watch *watch, const struct access *access);
void watch_note_write(struct watch *watch, const struct access *access);

/* These are for each step, while there are watches. This one comes first. */
void watches_settle(void);
void watches_compare_early(void);
/* Would they compare in a step that has nothing else to do? It needs no lock. */
bool watches_are_eager(void);
/* Makes the work up to @clock finished, by the step. @wait may be NULL. */
void work_finishes(const struct clock *clock, const struct wait *wait);

/* For the child of a fork(). */
void watches_forget(void);

#endif
