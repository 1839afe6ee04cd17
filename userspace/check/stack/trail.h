/* SPDX-License-Identifier: MIT */
/*
 * A trail is the return addresses on a thread's stack. Its hash costs a few
 * dozen instructions a frame, where the compiler's unwinder takes a thousand,
 * so it serves to recognise a stack that has been recorded before.
 *
 * There are two implementations, of which the build takes one.
 */
#ifndef GEMGL_CHECK_STACK_TRAIL_H
#define GEMGL_CHECK_STACK_TRAIL_H

#include <stdint.h>

/* May take the loader's lock, so the caller must not hold the ledger's. */
void trail_prepare(void);

/*
 * Two calls give the same hash only if a ledger would record the same stack for
 * both. 0 if this stack has no hash, and must be unwound each time. The caller
 * holds the ledger's lock.
 */
uint64_t trail_hash(void);

#endif
