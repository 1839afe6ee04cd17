/* SPDX-License-Identifier: MIT */
/*
 * A hash of the return addresses on this thread's stack. It costs a few
 * instructions a frame, where the unwinder takes a thousand.
 */
#ifndef GEMGL_CHECK_STACK_TRAIL_H
#define GEMGL_CHECK_STACK_TRAIL_H

#include <stdint.h>

/*
 * Equal for equal stacks, as far as a ledger records them, until a module is
 * unloaded. 0 if it cannot be had. The caller holds the ledger's lock.
 */
uint64_t trail_hash(void);

#endif
