// SPDX-License-Identifier: MIT
#include "check/draws/undefined_reads.h"

#include <string.h>

#include "check/draws/reach.h"

struct search {
	const struct operation *operation;
	const struct buffer_access *access;
	const struct range_map *undefined;
	struct range *found;
};

static bool any_of(const struct search *search, uint64_t start, uint64_t size)
{
	const struct range *range =
		range_map_first(search->undefined, start, start + size);

	if (range)
		*search->found = (struct range){ MAX(range->start, start),
						 MIN(range->end, start + size),
						 range->value };
	return range;
}

static bool all_of(const struct search *search, uint64_t start, uint64_t size)
{
	return range_map_covers(search->undefined, start, start + size) &&
	       any_of(search, start, size);
}

/* Looks in elements of @bytes that lie @stride apart, from @span's first byte on. */
static bool any_of_elements(const struct search *search, struct span span,
			    int64_t stride, int64_t bytes)
{
	if (span_is_empty(span) || span.last < 0)
		return false;
	range_map_for_each(range, search->undefined, MAX(span.first, 0),
			   span.last + 1) {
		/* The first element that ends after the range's start. */
		int64_t gap = (int64_t)range->start - (span.first + bytes);
		int64_t start = span.first;

		if (gap >= 0 && stride)
			start += (gap / stride + 1) * stride;
		if (start < (int64_t)range->end && start <= span.last)
			return any_of(search, MAX(start, 0),
				      bytes + MIN(start, 0));
	}
	return false;
}

static uint32_t index_at(const struct index_array *array, size_t i)
{
	const uint8_t *bytes = (const uint8_t *)array->data + i * array->size;
	uint16_t narrow;
	uint32_t wide;

	if (array->size == sizeof(wide)) {
		memcpy(&wide, bytes, sizeof(wide));
		return wide;
	}
	if (array->size == 1)
		return *bytes;
	memcpy(&narrow, bytes, sizeof(narrow));
	return narrow;
}

/* Between its lowest index and its highest, a draw may skip any vertex. */
static bool any_of_picked(const struct search *search, size_t number)
{
	const struct draw *draw = search->operation->draw;
	const struct vertex_format *format = &search->access->format;
	const struct batch *batch = &draw->batches[number];
	struct index_array array = reach_index_array(draw, batch);

	for (size_t i = 0; i < array.count; i++) {
		uint32_t index = index_at(&array, i);
		int64_t vertex = (int64_t)index + batch->base_vertex;

		if (vertex < 0 ||
		    (array.restarts && index == array.restart_index))
			continue;
		if (any_of(search,
			   search->access->offset +
				   (uint64_t)(uint32_t)vertex * format->stride,
			   format->bytes))
			return true;
	}
	return false;
}

static bool any_of_attribute(const struct search *search, size_t batch)
{
	const struct vertex_format *format = &search->access->format;
	const struct operation *operation = search->operation;

	if (!any_of_elements(search,
			     reach_wanted(operation, search->access, batch),
			     format->stride, format->bytes))
		return false;
	return !operation->draw->indices || format->divisor ||
	       any_of_picked(search, batch);
}

static bool any_of_indices(const struct search *search, size_t batch)
{
	struct reach reach = reach_of(search->operation, search->access, batch);

	return any_of(search, reach.offset, reach.size);
}

static bool any_batch(const struct search *search,
		      bool (*any)(const struct search *search, size_t batch))
{
	const struct operation *operation = search->operation;

	if (!operation->draw || operation->omissions & OMITS_VERTICES)
		return false;
	for (size_t i = 0; i < operation->draw->batch_count; i++)
		if (any(search, i))
			return true;
	return false;
}

/* A shader need not use all of a block or of a buffer texture. */
static bool all_of_binding(const struct search *search)
{
	const struct buffer_access *access = search->access;
	struct reach reach = reach_of(search->operation, access, ALL_BATCHES);

	if (access->route == ROUTE_UNIFORM_BLOCK ||
	    access->route == ROUTE_ATOMIC_COUNTERS)
		reach.size = MIN(reach.size, access->required_size);
	return all_of(search, reach.offset, reach.size);
}

/* The shader may write through one name what it then reads through another. */
static bool is_written_otherwise(const struct search *search)
{
	const struct operation *operation = search->operation;

	for (size_t i = 0; i < operation->buffer_count; i++) {
		const struct buffer_access *other = &operation->buffers[i];

		if (other->may_go_unread && other->flags & ACCESS_WRITE &&
		    other->buffer.object == search->access->buffer.object &&
		    other->offset < search->found->end &&
		    other->offset + other->size > search->found->start)
			return true;
	}
	return false;
}

bool undefined_read(const struct operation *operation,
		    const struct buffer_access *access,
		    const struct range_map *undefined, struct range *found)
{
	const struct search search = { operation, access, undefined, found };

	if (!(access->flags & ACCESS_READ))
		return false;
	switch (access->route) {
	case ROUTE_ATTRIBUTE:
		return !(access->flags & ACCESS_UNSURE) &&
		       any_batch(&search, any_of_attribute);
	case ROUTE_INDICES:
		return any_batch(&search, any_of_indices);
	case ROUTE_INDIRECT:
	case ROUTE_DRAW_COUNT:
		return any_of_elements(
			&search, reach_wanted(operation, access, ALL_BATCHES),
			access->format.stride,
			access->format.bytes ?: (int64_t)access->size);
	case ROUTE_UNIFORM_BLOCK:
	case ROUTE_STORAGE_BLOCK:
	case ROUTE_ATOMIC_COUNTERS:
	case ROUTE_SAMPLER:
	case ROUTE_IMAGE_UNIT:
		return !access->may_go_unread && all_of_binding(&search) &&
		       !is_written_otherwise(&search);
	default:
		return false;
	}
}
