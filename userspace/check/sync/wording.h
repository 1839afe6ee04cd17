/* SPDX-License-Identifier: MIT */
/* Records each hazard as a warning, with both of its sides. */
#ifndef GEMGL_CHECK_SYNC_WORDING_H
#define GEMGL_CHECK_SYNC_WORDING_H

#include "check/journal/compare.h"
#include "ledger/format.h"

/* A map that the program writes or reads through. */
struct map_use {
	const void *object;
	struct call mapped;
	uint64_t offset, length;
	uint32_t access; /* GL_MAP_* bits. */

	/* The last flush of a range, as the program gave it. */
	struct call flushed;
	uint64_t flush_offset, flush_length;
	bool flush_refused;
};

/* Of the step, which has just made the map. */
static inline struct map_use map_use_of(const struct buffer_access *buffer)
{
	return (struct map_use){ .object = buffer->buffer.object,
				 .mapped = step_call(),
				 .offset = buffer->offset,
				 .length = buffer->size,
				 .access = buffer->map.access };
}

/* The step has found bytes changed that were as @work saw them at @unchanged. */
void warn_of_cpu_write(const struct map_use *map, struct bytes changed,
		       const struct past *work, const struct call *unchanged);

/* Each of these is about an access of the step. */
void warn_of_unordered_change(const struct access *access,
			      const struct past *change);
void warn_of_stale_binding(const struct access *access,
			   const struct past *change);
void warn_of_unflushed(const struct access *access, const struct map_use *map,
		       struct bytes changed);
void warn_of_missing_barrier(const struct access *access,
			     const struct past *write, uint32_t bit);

/* The step ends a map for reading, under which @write was never safe to read. */
void warn_of_unfinished_read_map(const struct map_use *map,
				 struct bytes written, const struct call *write,
				 const struct queue *writer);
void warn_of_read_map_without_barrier(const struct map_use *map,
				      struct bytes written,
				      const struct call *write);

/* The step waits for a fence that its context has not flushed. */
struct ledger_finding *warn_of_unflushed_fence(const struct call *fence,
					       const struct queue *owner);

/* For the child of a fork(). */
void wording_forget(void);

#endif
