/* SPDX-License-Identifier: MIT */
/*
 * A line that says what a long wait is for, and for how long it has lasted. It is
 * redrawn in place and then erased, so it shows only on a terminal.
 */
#ifndef GEMGL_CLI_SUPPORT_PROGRESS_H
#define GEMGL_CLI_SUPPORT_PROGRESS_H

#include "util/macros.h"

enum wait {
	WAIT_NONE,
	WAIT_FOR_RERUNS,
	WAIT_FOR_SYMBOLS, /* Mostly short, so the line comes after a moment. */
};

void progress_begin(enum wait wait);
/* Does nothing unless @wait is the one that has begun. */
PRINTF(2) void progress_set(enum wait wait, const char *format, ...);
/* Draws the line if it has changed. A signal handler may call this. */
void progress_draw(void);
/* Makes way for other output, until the next progress_set(). */
void progress_erase(void);
void progress_end(void);

#endif
