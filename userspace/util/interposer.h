/* SPDX-License-Identifier: MIT */
/* Functions that go in front of others of the same name, when asked to. */
#ifndef GEMGL_UTIL_INTERPOSER_H
#define GEMGL_UTIL_INTERPOSER_H

#include <stddef.h>
#include <stdint.h>

struct interposer {
	const char *name;
	void *function;
	void **next; /* Where it looks for the function that it stands before. */
	uint32_t kinds; /* It is needed for any of these kinds of object. */
};

/* What to call in place of @next, which may be NULL. @sorted is by name. */
void *interpose(const struct interposer *sorted, size_t count, uint32_t kinds,
		const char *name, void *next);

#endif
