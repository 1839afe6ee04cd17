/* SPDX-License-Identifier: MIT */
/*
 * How x86-64 and arm64 lay out a stack. On both, a frame pointer leads to the
 * caller's frame pointer, and the return address is in the word after that.
 */
#ifndef GEMGL_CHECK_STACK_MACHINE_H
#define GEMGL_CHECK_STACK_MACHINE_H

#include <stdint.h>

/* DWARF's numbers for the frame pointer, stack pointer and return address. */
#if defined(__x86_64__)
#define DWARF_FP 6
#define DWARF_SP 7
#define DWARF_RA 16
#elif defined(__aarch64__)
#define DWARF_FP 29
#define DWARF_SP 31
#define DWARF_RA 30
#endif

/* The stack pointer with which this function's caller goes on. */
#if defined(__aarch64__) && defined(__clang__)
#define callers_stack() ((uintptr_t)__builtin_sponentry())
#else
#define callers_stack() ((uintptr_t)__builtin_dwarf_cfa())
#endif

/* A return address from the stack, without arm64's signature in its top bits. */
static inline uintptr_t code_address(uintptr_t saved)
{
#ifdef __aarch64__
	register uintptr_t x30 __asm__("x30") = saved;

	/* XPACLRI, which does nothing on a processor that does not sign. */
	__asm__("hint #7" : "+r"(x30));
	saved = x30;
#endif
	return saved;
}

#endif
