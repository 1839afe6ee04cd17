/* SPDX-License-Identifier: MIT */
/*
 * Two small functions for each of GL's thousands of commands. They take long to
 * compile, so their file includes nothing that is likely to change.
 */
#ifndef GEMGL_CHECK_CALLS_WRAPPERS_H
#define GEMGL_CHECK_CALLS_WRAPPERS_H

#include <stdint.h>

#include "all_commands.h"

/* A wrapper keeps this_call up to date round a call of its function in @wrapped. */
extern void *const wrappers[COMMAND_COUNT];
extern void *wrapped[COMMAND_COUNT];

/* As in libglvnd, one type does for all: the caller removes the arguments. */
typedef intptr_t (*entry_point)(uintptr_t first, uintptr_t second);

/* A catcher stands in for its command where there is no context, and calls this. */
extern const entry_point catchers[COMMAND_COUNT];
extern intptr_t (*on_caught)(uintptr_t first, uintptr_t second,
			     uint32_t command);

#endif
