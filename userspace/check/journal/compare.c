// SPDX-License-Identifier: MIT
#include "check/journal/compare.h"

#include <string.h>

#include "check/journal/budget.h"

#define BLOCK 4096

bool snapshot_init(struct snapshot *snapshot, const void *memory,
		   uint64_t start, uint64_t end)
{
	*snapshot = (struct snapshot){ memory, copy_alloc(end - start), start,
				       end };
	return snapshot->copy;
}

void snapshot_fini(struct snapshot *snapshot)
{
	copy_free(snapshot->copy, snapshot->end - snapshot->start);
}

static struct bytes clip(const struct snapshot *snapshot, uint64_t start,
			 uint64_t end)
{
	return (struct bytes){ MAX(start, snapshot->start),
			       MIN(end, snapshot->end) };
}

static unsigned char *copy_at(const struct snapshot *snapshot, uint64_t offset)
{
	return snapshot->copy + (offset - snapshot->start);
}

void snapshot_take(struct snapshot *snapshot, uint64_t start, uint64_t end)
{
	struct bytes bytes = clip(snapshot, start, end);

	if (!bytes_are_none(bytes))
		memcpy(copy_at(snapshot, bytes.start),
		       snapshot->memory + bytes.start, bytes.end - bytes.start);
}

static bool has_changed(const struct snapshot *snapshot, uint64_t offset)
{
	return *copy_at(snapshot, offset) != snapshot->memory[offset];
}

/* @end if there is none. Another thread may be writing meanwhile. */
static uint64_t first_change(const struct snapshot *snapshot, uint64_t start,
			     uint64_t end)
{
	while (start < end) {
		uint64_t stop = MIN(start + BLOCK, end);

		if (memcmp(copy_at(snapshot, start), snapshot->memory + start,
			   stop - start) != 0)
			for (; start < stop; start++)
				if (has_changed(snapshot, start))
					return start;
		start = stop;
	}
	return end;
}

static bool is_in(const struct pattern *pattern, uint64_t offset)
{
	return pattern_next(pattern, offset) == offset;
}

struct bytes snapshot_changes(const struct snapshot *snapshot,
			      const struct region *region)
{
	const struct pattern *pattern = &region->pattern;
	struct bytes bytes = clip(snapshot, region->start, region->end);

	for (;;) {
		bytes.start = first_change(snapshot, bytes.start, bytes.end);
		if (bytes_are_none(bytes) || is_in(pattern, bytes.start))
			break;
		bytes.start = pattern_next(pattern, bytes.start);
	}
	while (bytes.end > bytes.start + 1 &&
	       !(has_changed(snapshot, bytes.end - 1) &&
		 is_in(pattern, bytes.end - 1)))
		bytes.end--;
	return bytes;
}

struct bytes snapshot_next_run(const struct snapshot *snapshot, uint64_t start,
			       uint64_t end, uint32_t gap)
{
	struct bytes within = clip(snapshot, start, end), run;

	run.start = first_change(snapshot, within.start, within.end);
	run.end = MIN(run.start + 1, within.end);
	for (uint64_t at = run.end; at < within.end && at < run.end + gap; at++)
		if (has_changed(snapshot, at))
			run.end = at + 1;
	return run;
}
