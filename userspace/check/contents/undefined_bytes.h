/* SPDX-License-Identifier: MIT */
/* The bytes of each buffer that are known to be undefined. */
#ifndef GEMGL_CHECK_CONTENTS_UNDEFINED_BYTES_H
#define GEMGL_CHECK_CONTENTS_UNDEFINED_BYTES_H

#include "check/contents/cause.h"
#include "gl/observer.h"
#include "util/range_map.h"

bool undefined_bytes_exist(void);
/* The values are words of union cause. NULL if there is no such byte. */
const struct range_map *undefined_bytes_of(const struct observed *buffer);

/* A buffer that would have too many ranges is taken to be defined. */
void undefined_bytes_add(const struct observed *buffer, uint64_t start,
			 uint64_t end, union cause cause);
void undefined_bytes_remove(const struct observed *buffer, uint64_t start,
			    uint64_t end);
/* Within one buffer, the two ranges do not overlap. */
void undefined_bytes_copy(const struct observed *from, uint64_t from_start,
			  const struct observed *to, uint64_t to_start,
			  uint64_t size);

void undefined_bytes_forget(const struct observed *buffer);
void undefined_bytes_forget_all(void);

#endif
