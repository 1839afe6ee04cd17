/* SPDX-License-Identifier: MIT */
/*
 * Go runs C on a stack of the thread's, and its own code has no unwind tables.
 * The callers are on the goroutine's stack, where they keep frame pointers.
 */
#ifndef GEMGL_CHECK_STACK_GO_H
#define GEMGL_CHECK_STACK_GO_H

#include <stdint.h>

struct goroutine {
	const uintptr_t *frame; /* The innermost, or NULL. */
	uintptr_t low, high; /* Its stack. */
};

/*
 * For a frame that will go on at @code with these stack and frame pointers. The
 * result is zero unless that is Go's call into C.
 */
struct goroutine go_find_caller(const void *code, const void *sp,
				const void *fp);

#endif
