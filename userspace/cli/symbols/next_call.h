/* SPDX-License-Identifier: MIT */
/* What a program will do when a call returns, where its code makes that plain. */
#ifndef GEMGL_CLI_SYMBOLS_NEXT_CALL_H
#define GEMGL_CLI_SYMBOLS_NEXT_CALL_H

#include "cli/symbols/frame.h"

/*
 * True only if the call at @frame is followed, with no branch, by one of the
 * imported @function, or of a loader's pointer to it such as "glad_glGetError".
 * It knows x86-64 and arm64, and only what compilers put between two such calls.
 */
bool next_call_is(const struct frame *frame, const char *function);

#endif
