/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_ENVIRONMENT_H
#define GEMGL_UTIL_ENVIRONMENT_H

#include <stdlib.h>
#include <string.h>

/* setenv() races with other threads, so it is skipped if nothing would change. */
static inline void environment_set(const char *name, const char *value)
{
	const char *present = getenv(name);

	if (!present || strcmp(present, value) != 0)
		setenv(name, value, 1);
}

#endif
