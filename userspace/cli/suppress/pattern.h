/* SPDX-License-Identifier: MIT */
/* The patterns of suppressions: matching them, and making them. */
#ifndef GEMGL_CLI_SUPPRESS_PATTERN_H
#define GEMGL_CLI_SUPPRESS_PATTERN_H

#include "cli/symbols/frame.h"

bool pattern_matches(const char *pattern, const char *text);
bool pattern_matches_frame(const char *pattern, const struct frame *frame);
/* "callee < caller < ...", from the innermost frame on, with none left out. */
bool pattern_matches_chain(const char *chain, const struct stack *stack);

/* A chain with no line or address in it, so that it survives a rebuild. To free. */
char *pattern_chain_of(const struct stack *stack);

#endif
