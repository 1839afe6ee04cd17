/* SPDX-License-Identifier: MIT */
/* How to get from a frame to its caller's, read from .eh_frame. */
#ifndef GEMGL_CHECK_STACK_CFI_H
#define GEMGL_CHECK_STACK_CFI_H

#include <stdbool.h>
#include <stdint.h>

/* The CFA is the caller's stack pointer. It is an offset from one register. */
enum cfi_base {
	CFI_UNKNOWN, /* The rule needs the compiler's unwinder. */
	CFI_OUTERMOST, /* The frame has no caller. */
	CFI_SP,
	CFI_FP,
};

/* The return address and the frame pointer are saved at offsets from the CFA. */
struct cfi_step {
	int32_t cfa_offset;
	int32_t ra_offset;
	int32_t fp_offset; /* 0 if it is not saved. */
	uint8_t base;
};

/* Does the code at @address have unwind tables? */
bool cfi_covers(uintptr_t address);
struct cfi_step cfi_step_at(uintptr_t address);

#endif
