/* SPDX-License-Identifier: MIT */
/*
 * The counters that a process shows to `gemgl top`, in a memfd. Opening that
 * through /proc/PID/fd takes the same right as reading /proc/PID/fdinfo.
 */
#ifndef GEMGL_DEVICE_BOARD_H
#define GEMGL_DEVICE_BOARD_H

#include "util/kinds.h"

#define BOARD_NAME "gemgl-board"
#define BOARD_MAGIC 0x31626c67 /* Changes with the layout. */
#define BOARD_POOLS 1000

/* A cache line each, as different threads write them. */
struct tally {
	_Alignas(64) uint64_t handles;
	uint64_t bytes;
	uint64_t cached;
	uint64_t taken; /* By a pool. */
};

struct board {
	uint32_t magic;
	uint32_t embedded; /* Otherwise fdinfo has the limit and the tallies. */
	uint64_t limit;
	/* Of the kinds that GEMGL_OBJECTS has the library follow. */
	_Atomic uint64_t objects[KIND_COUNT];
	struct tally images, shared, pools[BOARD_POOLS];
};

/* Once in a process. If no memfd can be made, it works and nobody sees it. */
struct board *board_open(void);
/* For a forked child, which must not write to its parent's. */
void board_leave(void);
void board_show_objects(enum kind kind, const _Atomic uint64_t *count);

#endif
