/* SPDX-License-Identifier: MIT */
/* The calls of a Python script that led to this thread's call into GL. */
#ifndef GEMGL_CHECK_STACK_PYTHON_H
#define GEMGL_CHECK_STACK_PYTHON_H

#include <stdbool.h>

struct script_call {
	const char *function, *file; /* Valid until the next call is read. */
	int line;
};

/* Looks for CPython in the process. Takes the loader's lock. */
void python_find(void);

/* The innermost frame, or NULL. It takes no lock, the GIL included. */
const void *python_first_frame(void);
/* Reads the frame *@next and moves on to its caller. False at the end. */
bool python_next_call(const void **next, struct script_call *call);

#endif
