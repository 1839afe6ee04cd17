// SPDX-License-Identifier: MIT
#include "check/maps/strays.h"

#include <GL/gl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

#include "check/objects/index.h"
#include "check/objects/versions.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

/*
 * How much is copied on each side of the range, and of a range for reading. A
 * stack's first maps get the most, and later ones at doubling intervals.
 */
#define WIDE_MARGIN MIB(16)
#define GUARDED_MARGIN (16 << 10)
#define NARROW_MARGIN 64
#define FIRST_MAPS 8

#define MAX_MARGINS 1024
#define MAX_COPIED MIB(128)
/* A slot keeps this much from one map to the next. */
#define KEPT_COPY (64 << 10)

enum {
	BEFORE,
	WITHIN,
	AFTER,
	ZONES
};

struct margins {
	struct buffer_access range; /* Without the buffer's label. */
	ledger_ref mapped;
	struct zone {
		uint64_t offset, size;
		const unsigned char *copy;
	} zones[ZONES];
	unsigned char *copies;
	size_t capacity;
};

/* Those in use come first. */
static struct margins all_margins[MAX_MARGINS];
static uint32_t margins_count;
static struct lookup numbers; /* By buffer, to an index plus 1. */
static size_t copied;

static struct margins *find_margins(const void *buffer)
{
	uint32_t number = lookup_get(&numbers, POINTER_KEY(buffer));

	return number ? &all_margins[number - 1] : NULL;
}

static void free_copies(struct margins *margins)
{
	if (margins->copies)
		munmap(margins->copies, margins->capacity);
	copied -= margins->capacity;
	margins->copies = NULL;
	margins->capacity = 0;
}

static bool reserve_copies(struct margins *margins, size_t size)
{
	if (size <= margins->capacity)
		return true;
	free_copies(margins);
	size = MAX(size, KEPT_COPY);
	if (copied + size > MAX_COPIED ||
	    !(margins->copies = pages_alloc(size)))
		return false;
	margins->capacity = size;
	copied += size;
	return true;
}

static uint64_t choose_margin(ledger_ref mapped, bool guarded)
{
	const struct ledger_stack *stack = ledger_at(mapped);
	uint64_t maps = stack ? stack->maps : 0;

	if (maps <= FIRST_MAPS || !(maps & (maps - 1)))
		return WIDE_MARGIN;
	return guarded ? GUARDED_MARGIN : NARROW_MARGIN;
}

static void note_gap(void)
{
	findings_note(
		"stray writes through some maps were looked for in only part of the store, or not at all");
}

/* Others may be writing to the rest of the store, as they have a right to. */
static bool has_other_writers(const struct buffer_access *range)
{
	return range->buffer.store ||
	       (range->map.access & GL_MAP_UNSYNCHRONIZED_BIT &&
		versions_mesa_writes(&range->buffer));
}

static void take_copies(struct margins *margins, const struct zone *zones)
{
	const unsigned char *store = margins->range.contents;
	unsigned char *copy = margins->copies;

	for (int i = 0; i < ZONES; copy += zones[i++].size) {
		memcpy(copy, store + zones[i].offset, zones[i].size);
		margins->zones[i] = zones[i];
		margins->zones[i].copy = copy;
	}
}

void strays_mapped(const struct buffer_access *range, ledger_ref mapped,
		   bool guarded)
{
	uint64_t margin = choose_margin(mapped, guarded), total = 0;
	uint64_t start = range->offset, end = start + range->size;
	uint64_t size = range->buffer.size;
	uint64_t writable = range->map.access & GL_MAP_WRITE_BIT ? range->size :
								   0;
	const struct zone zones[ZONES] = {
		[BEFORE] = { .offset = start - MIN(start, margin),
			     .size = MIN(start, margin) },
		[WITHIN] = { .offset = start,
			     .size = MIN(range->size - writable, margin) },
		[AFTER] = { .offset = end, .size = MIN(size - end, margin) },
	};
	struct margins *margins = &all_margins[margins_count];

	if (!findings_wanted(FINDING_OUT_OF_BOUNDS) || writable == size)
		return;
	for (int i = 0; i < ZONES; i++)
		total += zones[i].size;
	if (has_other_writers(range) || margins_count == MAX_MARGINS ||
	    !reserve_copies(margins, total)) {
		note_gap();
		return;
	}
	if (total + writable < size)
		note_gap();
	margins->range = *range;
	margins->range.buffer.label = NULL;
	margins->mapped = mapped;
	take_copies(margins, zones);
	ledger_index(&numbers, POINTER_KEY(range->buffer.object),
		     ++margins_count);
}

static void end_margins(struct margins *margins)
{
	struct margins *last = &all_margins[--margins_count];

	lookup_remove(&numbers, POINTER_KEY(margins->range.buffer.object));
	if (margins->capacity > KEPT_COPY)
		free_copies(margins);
	if (margins != last) {
		struct margins ended = *margins;

		*margins = *last;
		*last = ended;
		ledger_index(&numbers,
			     POINTER_KEY(margins->range.buffer.object),
			     margins - all_margins + 1);
	}
}

PRINTF(4)
static void warn(const struct margins *margins, int zone, const char *command,
		 const char *format, ...)
{
	const struct ledger_object *object =
		index_find_object(margins->range.buffer.object);
	struct occurrence occurrence = {
		.facts.kind = FINDING_OUT_OF_BOUNDS,
		.facts.object = KIND_BUFFER,
		.facts.name = margins->range.buffer.name,
		.facts.size = margins->range.buffer.size,
		.facts.stacks[STACK_AT] = command ? stack_of_call() :
						    margins->mapped,
		.facts.stacks[STACK_MAPPED] = margins->mapped,
		/* Apart from those of a draw that notices it. */
		.variant = UINT64_MAX - zone,
		.command = command,
	};
	va_list args;

	if (object) {
		occurrence.facts.traits = object->traits;
		occurrence.facts.stacks[STACK_CREATED] = object->created;
		occurrence.facts.stacks[STACK_ALLOCATED] = object->allocated;
		occurrence.label = ledger_text(object->label);
	}
	va_start(args, format);
	findings_add_message(&occurrence, format, args);
	va_end(args);
}

/* @command is the one that is running, if any. */
static void check_zone(const struct margins *margins, int index,
		       const char *command)
{
	const struct zone *zone = &margins->zones[index];
	const struct buffer_access *range = &margins->range;
	const unsigned char *now =
		(const unsigned char *)range->contents + zone->offset;
	uint64_t first = 0, last = zone->size - 1;

	if (!zone->size || !memcmp(now, zone->copy, zone->size))
		return;
	while (first < last && now[first] == zone->copy[first])
		first++;
	while (last > first && now[last] == zone->copy[last])
		last--;
	warn(margins, index, command,
	     "bytes %" PRIu64 " to %" PRIu64 " of buffer %" PRIu64
	     " were written through a map of bytes %" PRIu64 " to %" PRIu64
	     "%s",
	     zone->offset + first, zone->offset + last,
	     margins->range.buffer.name, range->offset,
	     range->offset + range->size - 1,
	     range->map.access & GL_MAP_WRITE_BIT ?
		     "" :
		     " that is only for reading");
}

static void finish_margins(struct margins *margins, const char *command)
{
	for (int i = 0; i < ZONES; i++)
		check_zone(margins, i, command);
	end_margins(margins);
}

void strays_unmapped(const struct observed *buffer, const char *command)
{
	struct margins *margins = find_margins(buffer->object);

	if (margins)
		finish_margins(margins, command);
}

/* There is no event after a write, at which a new copy could be taken. */
static void give_up_zones(struct margins *margins,
			  const struct buffer_access *access,
			  const struct operation *operation)
{
	bool is_done = operation->type == OPERATION_CLEAR ||
		       access->route == ROUTE_QUERY_RESULT;

	for (int i = 0; i < ZONES; i++) {
		struct zone *zone = &margins->zones[i];

		if (!zone->size ||
		    access->offset >= zone->offset + zone->size ||
		    (access->offset < zone->offset &&
		     zone->offset - access->offset >= access->size))
			continue;
		/* A clear or a query may be described after it has written. */
		if (!is_done)
			check_zone(margins, i, operation->command);
		zone->size = 0;
		note_gap();
	}
}

void strays_note_operation(const struct operation *operation)
{
	while (margins_count && operation->omissions & OMITS_BUFFER_WRITES) {
		finish_margins(&all_margins[margins_count - 1],
			       operation->command);
		note_gap();
	}
	for (size_t i = 0; margins_count && i < operation->buffer_count; i++) {
		const struct buffer_access *access = &operation->buffers[i];
		struct margins *margins;

		if (access->flags & (ACCESS_WRITE | ACCESS_DISCARD) &&
		    (margins = find_margins(access->buffer.object)))
			give_up_zones(margins, access, operation);
	}
}

void strays_check_all(void)
{
	while (margins_count)
		finish_margins(&all_margins[margins_count - 1], NULL);
}

void strays_forget(void)
{
	lookup_clear(&numbers);
	margins_count = 0;
}
