/* SPDX-License-Identifier: MIT */
/* A property is checked in a process of its own for each API in its flags. */
#ifndef RENDERER_PROPERTY_H
#define RENDERER_PROPERTY_H

#include <unistd.h>

#include "paint.h"
#include "renderer/twin.h"

/* This goes on from enum context_flags. */
#define WITH_GLTHREAD (1 << 8)

struct property {
	const char *name;
	void (*check)(void);
	unsigned int flags;
};

#define PROPERTY(check, flags)       \
	{                            \
#check, check, flags \
	}

/* Each list ends with an empty entry. */
extern const struct property caching_properties[];
extern const struct property placement_properties[];
extern const struct property queueing_properties[];

#define PAGE ((long)getpagesize())

/* Zeros, with a page before and after that cannot be touched. */
char *pages_create(size_t size);
void page_forbid(void *page);
/* A twin over @memory. */
GLuint pin(void *memory, size_t size);
/* Writes a paint to @memory, and makes a twin over it. */
GLuint pin_paint(void *memory, uint32_t color);

#endif
