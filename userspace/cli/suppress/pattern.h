/* SPDX-License-Identifier: MIT */
/* The patterns of suppressions: matching them, and making them. */
#ifndef GEMGL_CLI_SUPPRESS_PATTERN_H
#define GEMGL_CLI_SUPPRESS_PATTERN_H

#include "cli/symbols/frame.h"

/* A chain is "callee < caller < ...", from the innermost frame on. */
#define PATTERN_LINK " < "

bool pattern_matches(const char *pattern, const char *text);
bool pattern_matches_frame(const char *pattern, const struct frame *frame);
/* What a pattern may match besides a frame's function and module. To free. */
char *pattern_location_of(const struct frame *frame);
/*
 * How many frames from @at on a link of a chain matches. One that names a module
 * stands for a whole run of frames in it.
 */
size_t pattern_frames_of_link(const char *link, const struct stack *stack,
			      size_t at);

/*
 * Where the mark begins that a compiler gave its copy of a function, as in
 * "load.constprop.0"; or NULL. Other dots are part of a name, as in all of Go's.
 */
const char *pattern_copy_mark(const char *name);
/* A chain with no line or address in it, so that it survives a rebuild. To free. */
char *pattern_chain_of(const struct stack *stack);

#endif
