/* SPDX-License-Identifier: MIT */
/*
 * What has been done to each buffer and image.
 *
 * Accesses that differ only in place, time and stack share a track. There a later
 * one replaces an earlier one, since a queue finishes its work in order. So a
 * journal grows with the ranges that are in use, and not with the run.
 */
#ifndef GEMGL_CHECK_JOURNAL_JOURNAL_H
#define GEMGL_CHECK_JOURNAL_JOURNAL_H

#include "check/journal/queues.h"
#include "gl/operation.h"
#include "util/range_map.h"

enum use {
	USE_READ,
	USE_UPLOAD, /* New storage, or data from the program's memory or a map. */
	USE_WRITE, /* By the GPU, in the order of the commands. */
	USE_SHADER_WRITE, /* By the GPU, in no order until a barrier. */
	USE_ATOMIC_WRITE, /* The same, but it needs none before others like it. */
	USE_BIND, /* It has a time and no ranges. */
};

/* Sets of uses. */
#define SHADER_WRITES (BIT(USE_SHADER_WRITE) | BIT(USE_ATOMIC_WRITE))
#define GPU_WRITES (BIT(USE_WRITE) | SHADER_WRITES)
#define CHANGES (BIT(USE_UPLOAD) | GPU_WRITES)
#define GPU_WORK (BIT(USE_READ) | GPU_WRITES)

/* The first @width of every @stride bytes, from @phase. All if @stride is 0. */
struct pattern {
	uint32_t stride, phase, width;
};

/* Bytes of a buffer; or layers of an image, numbered by image_position(). */
struct region {
	uint64_t start, end;
	struct pattern pattern;
	const struct box *box; /* The part of each layer, or NULL for all. */
};

#define LEVEL_SHIFT 40

static inline uint64_t image_position(uint64_t level, uint64_t layer)
{
	return level << LEVEL_SHIFT | layer;
}

struct track {
	struct track *next;
	enum use use;
	enum access_route route;
	const char *command;
	struct queue *queue; /* Another context may have it by now. */
	uint32_t context, thread;
	struct pattern pattern;

	uint64_t newest; /* The time of its last access. */
	bool has_box;
	struct box box; /* Of its last access. */
	struct range_map ranges; /* Each value has a time and a stack. */
};

struct journal {
	uint32_t refs; /* Views and EGL images share one. */
	const void *store, *group;
	bool crosses_groups;

	struct track *tracks; /* The last one used comes first. */
	uint32_t track_count;
	unsigned int uses; /* All that it has had. */
	uint64_t changed_by; /* The set of the queues that have changed it. */
	uint64_t
		unbound_in; /* Those that have not bound it since another did. */
	bool forgot; /* It has lost some unfinished work. */

	/* The last command that may have written to a buffer, and its context. */
	uint64_t written;
	uint32_t written_in;
	bool streamed; /* The program has had a map that does not wait. */
	struct shadow *shadow; /* See check/sync/shadow.h. */
	struct read_map *read_map; /* See check/sync/read_maps.h. */
	struct leftovers *leftovers; /* See check/sync/unflushed.h. */
};

/* What the step does to one region. */
struct access {
	struct journal *journal;
	const struct observed *object;
	enum access_route route;
	unsigned int flags; /* Of enum access_flags. */
	struct region region;
	/* A read is certain up to here. A shader or an index may pick the rest. */
	uint64_t certain_end;
	const struct buffer_access *buffer; /* NULL for an image. */
};

/* An earlier access, cut to where it meets a later one. */
struct past {
	struct track *track; /* NULL if there is none. */
	uint64_t start, end;
	uint64_t value;
};

/* The stack is in the low bits. A record of the ledger is aligned to 8 bytes. */
#define TIME_SHIFT 29

static inline uint64_t time_of(uint64_t value)
{
	return value >> TIME_SHIFT;
}

static inline bool is_unfinished(const struct track *track, uint64_t time)
{
	return time > track->queue->finished;
}

struct call call_of(const struct past *past);

#define for_each_track(track, journal, set)                       \
	for (struct track * (track) = (journal)->tracks; (track); \
	     (track) = (track)->next)                             \
		if (BIT((track)->use) & (set))

struct journal *journal_find(const void *object);
/* Adds it if it is new. NULL for an object that is not checked. */
struct journal *journal_get(const struct observed *object);
/* An image has a new store, which it may share. */
void journal_set_store(const struct observed *image);
void journal_remove(const void *object);

/* Records an access of the step. */
void journal_add(struct journal *journal, enum use use, enum access_route route,
		 const struct region *region);
void journal_add_bind(struct journal *journal);
/* Takes a range out of the tracks of a set of uses. @queue may be NULL for all. */
void journal_erase(struct journal *journal, unsigned int uses,
		   const struct queue *queue, uint64_t start, uint64_t end);
/* Frees a track's ranges whose work is finished. */
void track_prune(struct track *track);
/* Tells the report if the journal lacks something that a check now needs. */
void journal_admit_gaps(const struct journal *journal);

/* The latest access to @region, of a set of uses, for which @counts is true. */
struct past journal_search(const struct journal *journal, unsigned int uses,
			   const struct region *region,
			   bool (*counts)(const struct track *track,
					  uint64_t time, const void *data),
			   const void *data);

/* The first offset from @start on that is in the pattern. */
uint64_t pattern_next(const struct pattern *pattern, uint64_t start);

/* For the child of a fork(). */
void journals_forget(void);

#endif
