/* SPDX-License-Identifier: MIT */
/* Functions and source lines, from libdw. */
#ifndef GEMGL_CLI_SYMBOLS_DEBUGINFO_H
#define GEMGL_CLI_SYMBOLS_DEBUGINFO_H

#include "cli/symbols/frame.h"

/* Takes over @fd. NULL if the file is not ELF. */
struct debuginfo *debuginfo_open(const char *path, int fd);
void debuginfo_close(struct debuginfo *info);

/*
 * Adds the function at @address to @stack, then those it was inlined into: one
 * frame at least, even with no @info. The caller frees their strings.
 */
void debuginfo_describe(struct debuginfo *info, uint64_t address,
			struct stack *stack);

#endif
