/* SPDX-License-Identifier: MIT */
/* What the registers that a signal's handler is given say of the fault. */
#ifndef GEMGL_CHECK_STACK_REGISTERS_H
#define GEMGL_CHECK_STACK_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>
#include <ucontext.h>

#include "ledger/facts.h"

/* The registers that an unwinder starts from. */
struct position {
	uintptr_t code, stack, frame;
};

enum touch registers_touch(const ucontext_t *context);

/*
 * Did the fault come from a call through a bad pointer? Then @caller is where
 * that call would have returned to.
 */
bool registers_find_bad_call(const ucontext_t *context,
			     struct position *caller);

/* Exchanges the two. False on a machine whose registers are not known. */
bool registers_swap(ucontext_t *context, struct position *position);

#endif
