/* SPDX-License-Identifier: MIT */
/*
 * For random calls in two contexts. GEMGL_TEST_SEEDS sets how many runs there
 * are; a failure names its seed.
 */
#ifndef OBJECTS_SEEDS_H
#define OBJECTS_SEEDS_H

#include <stdlib.h>

#include "images.h"

#define STEPS 3000

static unsigned int seed;
static struct context *contexts[2];

static inline unsigned int below(unsigned int limit)
{
	return rand_r(&seed) / 16 % limit;
}

static inline void for_each_seed(void (*run)(void))
{
	const char *text = getenv("GEMGL_TEST_SEEDS");
	unsigned int flags = current->flags;

	context_destroy(current);
	for (unsigned long i = 0; i < (text ? strtoul(text, NULL, 10) : 2);
	     i++) {
		seed = i;
		set_step("seed %lu", i);
		contexts[0] = context_create(flags, NULL);
		contexts[1] = context_create_shared();
		run();
		CHECK_ERROR(GL_NO_ERROR);
		context_destroy(contexts[1]);
		context_destroy(contexts[0]);
		CHECK_HANDLES(0);
	}
}

static inline unsigned int here(void)
{
	return current == contexts[1];
}

#endif
