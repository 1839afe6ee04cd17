// SPDX-License-Identifier: MIT
#include "check/draws/reach.h"

#include "check/draws/index_scan.h"
#include "check/draws/memory.h"
#include "check/objects/versions.h"

/* So few are scanned sooner than they are looked up. */
#define FEW_INDICES 16
/* Farther than any memory, and still safe to add to. */
#define FARTHEST (INT64_MAX / 4)

static const struct span nothing = { INT64_MAX, INT64_MIN };

struct fetch {
	bool is_known;
	struct span indices, vertices;
};

/* Of this operation: all of its batches, and the one last asked for. */
static struct fetch whole, part;
static size_t part_number;

void reach_begin(void)
{
	whole.is_known = part.is_known = false;
}

static struct span span_union(struct span a, struct span b)
{
	return (struct span){ MIN(a.first, b.first), MAX(a.last, b.last) };
}

static struct span span_of_bytes(uint64_t offset, uint64_t size)
{
	int64_t first = MIN(offset, FARTHEST);

	if (!size)
		return nothing;
	return (struct span){ first, first + (int64_t)MIN(size, FARTHEST) - 1 };
}

static bool batch_is_empty(const struct batch *batch)
{
	return !batch->count || !batch->instance_count;
}

bool reach_is_empty(const struct operation *operation)
{
	const struct draw *draw = operation->draw;

	if (operation->type == OPERATION_DISPATCH)
		return !operation->work_groups[0] ||
		       !operation->work_groups[1] || !operation->work_groups[2];
	if (!draw || operation->omissions & (OMITS_VERTICES | OMITS_ANYTHING))
		return false;
	for (size_t i = 0; i < draw->batch_count; i++)
		if (!batch_is_empty(&draw->batches[i]))
			return false;
	return true;
}

struct index_array reach_index_array(const struct draw *draw,
				     const struct batch *batch)
{
	const struct buffer_access *indices = draw->indices;
	uint64_t offset = batch->index_offset, size = indices->buffer.size;
	struct index_array array = { .size = draw->index_size,
				     .restarts = draw->restarts,
				     .restart_index = draw->restart_index };

	if (indices->buffer.object) {
		if (indices->contents && offset < size) {
			array.data = (const char *)indices->contents + offset;
			array.count =
				MIN(batch->count, (size - offset) / array.size);
		}
	} else if (memory_is_mapped(offset,
				    (uint64_t)batch->count * array.size)) {
		array.data = (const void *)(uintptr_t)offset;
		array.count = batch->count;
	}
	return array;
}

static struct fetch fetch_by_indices(const struct draw *draw,
				     const struct batch *batch)
{
	struct index_array array = reach_index_array(draw, batch);
	struct index_range range = index_scan_cached(
		&array,
		array.count > FEW_INDICES ? version_of(draw->indices) : 0);
	int64_t base = batch->base_vertex;
	struct fetch fetch = { true, nothing, nothing };

	if (range.min > range.max)
		return fetch;
	fetch.indices = (struct span){ range.min, range.max };
	/* GL wraps a sum that is too large. A negative one is undefined. */
	if (range.max + base > UINT32_MAX) {
		range = index_scan(&array, base);
		base = 0;
	}
	fetch.vertices = (struct span){ range.min + base, range.max + base };
	return fetch;
}

static struct fetch fetch_of_batch(const struct draw *draw,
				   const struct batch *batch)
{
	struct fetch fetch = { true, nothing, nothing };

	if (batch_is_empty(batch))
		return fetch;
	if (draw->indices)
		return fetch_by_indices(draw, batch);
	fetch.vertices =
		(struct span){ batch->first,
			       (int64_t)batch->first + batch->count - 1 };
	return fetch;
}

static const struct fetch *fetch_of(const struct draw *draw, size_t batch)
{
	if (batch != ALL_BATCHES && draw->batch_count > 1) {
		if (!part.is_known || part_number != batch)
			part = fetch_of_batch(draw, &draw->batches[batch]);
		part_number = batch;
		return &part;
	}
	if (whole.is_known)
		return &whole;
	whole = (struct fetch){ true, nothing, nothing };
	for (size_t i = 0; i < draw->batch_count; i++) {
		struct fetch more = fetch_of_batch(draw, &draw->batches[i]);

		whole.indices = span_union(whole.indices, more.indices);
		whole.vertices = span_union(whole.vertices, more.vertices);
	}
	return &whole;
}

static size_t first_of(size_t batch)
{
	return batch == ALL_BATCHES ? 0 : batch;
}

static size_t end_of(const struct draw *draw, size_t batch)
{
	return batch == ALL_BATCHES ? draw->batch_count : batch + 1;
}

struct span reach_indices(const struct draw *draw, size_t batch)
{
	return fetch_of(draw, batch)->indices;
}

struct span reach_elements(const struct draw *draw,
			   const struct buffer_access *attribute, size_t batch)
{
	uint32_t divisor = attribute->format.divisor;
	struct span elements = nothing;

	if (!divisor)
		return fetch_of(draw, batch)->vertices;
	for (size_t i = first_of(batch); i < end_of(draw, batch); i++) {
		const struct batch *each = &draw->batches[i];
		int64_t first = each->base_instance;
		int64_t last = first + (each->instance_count - 1) / divisor;

		if (!span_is_empty(fetch_of(draw, i)->vertices))
			elements = span_union(elements,
					      (struct span){ first, last });
	}
	return elements;
}

static struct span attribute_bytes(const struct draw *draw,
				   const struct buffer_access *attribute,
				   size_t batch)
{
	struct span elements = reach_elements(draw, attribute, batch);
	/* A pointer may wrap round, to make up for a high first vertex. */
	int64_t offset =
		MAX(MIN((int64_t)attribute->offset, FARTHEST), -FARTHEST);
	int64_t stride = MIN(attribute->format.stride, FARTHEST >> 33);

	if (span_is_empty(elements))
		return nothing;
	return (struct span){ offset + elements.first * stride,
			      offset + elements.last * stride +
				      attribute->format.bytes - 1 };
}

static struct span index_bytes(const struct draw *draw, size_t batch)
{
	struct span bytes = nothing;

	for (size_t i = first_of(batch); i < end_of(draw, batch); i++) {
		const struct batch *each = &draw->batches[i];
		uint64_t size = (uint64_t)each->count * draw->index_size;

		if (!batch_is_empty(each))
			bytes = span_union(
				bytes, span_of_bytes(each->index_offset, size));
	}
	return bytes;
}

struct span reach_wanted(const struct operation *operation,
			 const struct buffer_access *access, size_t batch)
{
	const struct draw *draw = operation->draw;

	switch (access->route) {
	case ROUTE_ATTRIBUTE:
		return draw ? attribute_bytes(draw, access, batch) : nothing;
	case ROUTE_INDICES:
		return draw ? index_bytes(draw, batch) : nothing;
	case ROUTE_INDIRECT:
	case ROUTE_DRAW_COUNT:
		break;
	default:
		if (reach_is_empty(operation))
			return nothing;
	}
	return span_of_bytes(access->offset, access->size);
}

struct reach reach_of(const struct operation *operation,
		      const struct buffer_access *access, size_t batch)
{
	struct span bytes;

	if (!access->buffer.object)
		return (struct reach){};
	bytes = reach_wanted(operation, access, batch);
	bytes.first = MAX(bytes.first, 0);
	bytes.last = MIN(bytes.last, (int64_t)access->buffer.size - 1);
	if (span_is_empty(bytes))
		return (struct reach){};
	return (struct reach){ bytes.first, bytes.last - bytes.first + 1 };
}
