/* SPDX-License-Identifier: MIT */
/* Finds the undefined bytes of a buffer that an operation is sure to read. */
#ifndef GEMGL_CHECK_DRAWS_UNDEFINED_READS_H
#define GEMGL_CHECK_DRAWS_UNDEFINED_READS_H

#include "gl/operation.h"
#include "util/range_map.h"

/* @undefined is the buffer's. If there are any, @found is the first run of them. */
bool undefined_read(const struct operation *operation,
		    const struct buffer_access *access,
		    const struct range_map *undefined, struct range *found);

#endif
