// SPDX-License-Identifier: MIT
/* out-of-bounds: what a draw or dispatch reaches for, and is not there. */
#include <inttypes.h>

#include "check/draws/draws.h"
#include "check/draws/memory.h"
#include "check/draws/phrases.h"
#include "check/draws/reach.h"
#include "check/draws/warn.h"

/* One access can break several, and each is a warning of its own. */
enum rule {
	RULE_HAS_BUFFER,
	RULE_WITHIN_BUFFER,
	RULE_LARGE_ENOUGH,
	RULE_AS_PROMISED,
};

#define WARN(operation, access, rule, format, ...)                            \
	do {                                                                  \
		struct warning warning = warning_of(operation, access, rule); \
                                                                              \
		draws_warn(&warning, "%s: " format, (operation)->command,     \
			   __VA_ARGS__);                                      \
	} while (0)

static struct warning warning_of(const struct operation *operation,
				 const struct buffer_access *access,
				 enum rule rule)
{
	return (struct warning){
		.kind = FINDING_OUT_OF_BOUNDS,
		.operation = operation,
		.subject = access->buffer.object ? &access->buffer : NULL,
		.topic = (uint64_t)(uint32_t)access->slot << 16 |
			 access->route << 8 | rule,
	};
}

static bool is_outside(struct span bytes, const struct buffer_access *access)
{
	return !span_is_empty(bytes) &&
	       (bytes.first < 0 || bytes.last >= (int64_t)access->buffer.size);
}

/* The program's own memory has no known size, so only the start is looked at. */
static void check_pointer(const struct operation *operation,
			  const struct buffer_access *access)
{
	struct span bytes;

	if (memory_was_mapped(access->offset))
		return;
	bytes = reach_wanted(operation, access, ALL_BATCHES);
	if (span_is_empty(bytes) || memory_was_mapped(bytes.first))
		return;
	WARN(operation, access, RULE_HAS_BUFFER,
	     "%s has no buffer, and its pointer, 0x%" PRIx64
	     ", is no address of memory",
	     phrase_for_access(access).text, access->offset);
}

/* Of attributes that overrun one buffer together, the farthest will do. */
static bool another_goes_farther(const struct operation *operation,
				 const struct buffer_access *attribute,
				 int64_t last)
{
	for (size_t i = 0; i < operation->buffer_count; i++) {
		const struct buffer_access *other = &operation->buffers[i];
		int64_t other_last;

		if (other->route != ROUTE_ATTRIBUTE ||
		    other->flags & ACCESS_UNSURE ||
		    other->buffer.object != attribute->buffer.object)
			continue;
		other_last = reach_wanted(operation, other, ALL_BATCHES).last;
		if (other_last > last ||
		    (other_last == last && other < attribute))
			return true;
	}
	return false;
}

static void check_attribute(const struct operation *operation,
			    const struct buffer_access *access)
{
	struct span bytes = reach_wanted(operation, access, ALL_BATCHES);
	const struct vertex_format *format = &access->format;
	struct span elements;

	/* Only a base vertex can lead to an element below 0. */
	if (span_is_empty(bytes) ||
	    (!operation->draw->indices && !is_outside(bytes, access)))
		return;
	elements = reach_elements(operation->draw, access, ALL_BATCHES);
	if (elements.first < 0 && format->stride)
		WARN(operation, access, RULE_WITHIN_BUFFER,
		     "%s reads vertex %" PRId64 " of buffer %" PRIu64
		     ": an index and the base vertex add up to less than 0",
		     phrase_for_access(access).text, elements.first,
		     access->buffer.name);
	else if (is_outside(bytes, access) &&
		 !another_goes_farther(operation, access, bytes.last))
		WARN(operation, access, RULE_WITHIN_BUFFER,
		     "%s reads %s %" PRId64 ", bytes %" PRId64 " to %" PRId64
		     ", of buffer %" PRIu64 ", which has %" PRIu64,
		     phrase_for_access(access).text,
		     format->divisor ? "per-instance element" : "vertex",
		     elements.last, bytes.last - format->bytes + 1, bytes.last,
		     access->buffer.name, access->buffer.size);
}

static void check_range(const struct operation *operation,
			const struct buffer_access *access, const char *verb)
{
	struct span bytes = reach_wanted(operation, access, ALL_BATCHES);

	if (is_outside(bytes, access))
		WARN(operation, access, RULE_WITHIN_BUFFER,
		     "%s %s bytes %" PRId64 " to %" PRId64 " of buffer %" PRIu64
		     ", which has %" PRIu64,
		     phrase_for_access(access).text, verb, bytes.first,
		     bytes.last, access->buffer.name, access->buffer.size);
}

static void check_promise(const struct operation *operation,
			  const struct draw *draw)
{
	struct span indices;

	if (!draw->min_index && draw->max_index == UINT32_MAX)
		return;
	indices = reach_indices(draw, ALL_BATCHES);
	if (!span_is_empty(indices) &&
	    (indices.first < draw->min_index || indices.last > draw->max_index))
		WARN(operation, draw->indices, RULE_AS_PROMISED,
		     "the indices go from %" PRId64 " to %" PRId64
		     ", and the call promised %" PRIu32 " to %" PRIu32,
		     indices.first, indices.last, draw->min_index,
		     draw->max_index);
}

static void check_block(const struct operation *operation,
			const struct buffer_access *access)
{
	uint64_t size = reach_of(operation, access, ALL_BATCHES).size;

	if (!access->buffer.object)
		WARN(operation, access, RULE_HAS_BUFFER,
		     "%s is in use, and has no buffer",
		     phrase_for_access(access).text);
	else if (size < access->required_size)
		WARN(operation, access, RULE_LARGE_ENOUGH,
		     "%s needs %" PRIu64 " bytes, and gets %" PRIu64
		     " from offset %" PRIu64 " of buffer %" PRIu64
		     ", which has %" PRIu64,
		     phrase_for_access(access).text, access->required_size,
		     size, access->offset, access->buffer.name,
		     access->buffer.size);
	else
		check_range(operation, access, "is bound to");
}

/*
 * Robust access confines a draw to its buffers. It does not cover the program's
 * own memory, nor indirect commands, for which GL raises an error.
 */
static void check_access(const struct operation *operation,
			 const struct buffer_access *access)
{
	bool has_buffer = access->buffer.object;

	switch (access->route) {
	case ROUTE_ATTRIBUTE:
		if (access->flags & ACCESS_UNSURE)
			break;
		if (!has_buffer)
			check_pointer(operation, access);
		else if (!operation->robust)
			check_attribute(operation, access);
		break;
	case ROUTE_INDICES:
		if (!has_buffer)
			check_pointer(operation, access);
		else if (!operation->robust)
			check_range(operation, access, "takes");
		break;
	case ROUTE_INDIRECT:
	case ROUTE_DRAW_COUNT:
		if (!has_buffer)
			check_pointer(operation, access);
		else
			check_range(operation, access, "takes");
		break;
	case ROUTE_UNIFORM_BLOCK:
	case ROUTE_STORAGE_BLOCK:
	case ROUTE_ATOMIC_COUNTERS:
		if (!operation->robust && !reach_is_empty(operation))
			check_block(operation, access);
		break;
	default:
		/* Transform feedback is defined to stop at its store's end. */
		break;
	}
}

void check_bounds(const struct operation *operation)
{
	if (operation->type != OPERATION_DRAW &&
	    operation->type != OPERATION_DISPATCH)
		return;
	for (size_t i = 0; i < operation->buffer_count; i++)
		check_access(operation, &operation->buffers[i]);
	if (operation->draw && operation->draw->indices)
		check_promise(operation, operation->draw);
}
