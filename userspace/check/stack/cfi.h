/* SPDX-License-Identifier: MIT */
/* How to get from a frame to its caller's, read from .eh_frame. x86-64 only. */
#ifndef GEMGL_CHECK_STACK_CFI_H
#define GEMGL_CHECK_STACK_CFI_H

#include <stdbool.h>
#include <stdint.h>

/* What the caller's stack pointer, the CFA, is an offset from. */
enum cfi_base {
	CFI_UNKNOWN, /* Only the full unwinder can do it. */
	CFI_OUTERMOST,
	CFI_RSP,
	CFI_RBP,
};

/* The return address is just below the CFA. */
struct cfi_step {
	int32_t cfa_offset;
	int16_t rbp_offset; /* From the CFA; 0 if the frame leaves rbp alone. */
	uint8_t base;
};

bool cfi_covers(uintptr_t address);
struct cfi_step cfi_step_at(uintptr_t address);

#endif
