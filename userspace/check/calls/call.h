/* SPDX-License-Identifier: MIT */
/*
 * The program's call of a GL command, on this thread. Thousands of wrappers
 * are compiled against this header, so it includes no other of ours.
 */
#ifndef GEMGL_CHECK_CALLS_CALL_H
#define GEMGL_CHECK_CALLS_CALL_H

#include <stdint.h>

struct call {
	/* The wrapper's frame, or NULL once the command has returned. */
	const uintptr_t *frame;
	uintptr_t callers_stack; /* On arm64, @frame does not tell. */
	uint32_t command; /* Its place in all_commands.h. */
	uint32_t error; /* The ledger's record of the error that it raised. */
};

/* The call in progress, or else the last one. */
extern _Thread_local struct call this_call
	__attribute__((tls_model("initial-exec"), visibility("hidden")));

#endif
