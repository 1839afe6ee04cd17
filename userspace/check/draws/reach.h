/* SPDX-License-Identifier: MIT */
/*
 * Which bytes the buffer accesses of an operation really reach. A draw's indices
 * are scanned when a check first needs them, and not again for the next check.
 */
#ifndef GEMGL_CHECK_DRAWS_REACH_H
#define GEMGL_CHECK_DRAWS_REACH_H

#include "check/draws/index_scan.h"
#include "gl/operation.h"

/* From @first to @last, which may be negative or lie outside any buffer. */
struct span {
	int64_t first, last;
};

static inline bool span_is_empty(struct span span)
{
	return span.first > span.last;
}

/* Bytes that are all within a buffer. It may have none. */
struct reach {
	uint64_t offset, size;
};

/* In place of a batch's number: from the lowest to the highest of them all. */
#define ALL_BATCHES SIZE_MAX

/* Comes before the checks of each operation. */
void reach_begin(void);

/*
 * From the first byte that is reached to the last; nothing for an access with no
 * buffer. Some between may not be: the padding between elements, the vertices
 * that no index picks, the gaps between batches, and any part of a block.
 * Only attributes and indices differ from one @batch to the next.
 */
struct reach reach_of(const struct operation *operation,
		      const struct buffer_access *access, size_t batch);
/* The same before it is cut to the buffer. With no buffer, these are addresses. */
struct span reach_wanted(const struct operation *operation,
			 const struct buffer_access *access, size_t batch);

/* Is it a draw of no vertex or instance, or a dispatch of no work group? */
bool reach_is_empty(const struct operation *operation);
/* Those of a batch's indices that can be read. */
struct index_array reach_index_array(const struct draw *draw,
				     const struct batch *batch);
/* The values of a draw's indices that can be read, without the base vertex. */
struct span reach_indices(const struct draw *draw, size_t batch);
/* The vertices that an attribute is read for; with a divisor, its elements. */
struct span reach_elements(const struct draw *draw,
			   const struct buffer_access *attribute, size_t batch);

#endif
