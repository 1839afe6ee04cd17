/* SPDX-License-Identifier: MIT */
/* The lines of the program's source round a frame. */
#ifndef GEMGL_CLI_REPORT_HTML_SOURCE_H
#define GEMGL_CLI_REPORT_HTML_SOURCE_H

#include <stdio.h>

#include "cli/symbols/frame.h"

/* The files that have been read. All zero is none. */
struct sources {
	void *files;
	size_t bytes;
};

/*
 * Shows the first of the user's frames from @from on whose file can be read, with
 * @margin lines on each side. Returns the index after it, or the depth if there is
 * none.
 */
size_t source_write(FILE *out, struct sources *sources,
		    const struct stack *stack, size_t from, int margin);
void sources_clear(struct sources *sources);

#endif
