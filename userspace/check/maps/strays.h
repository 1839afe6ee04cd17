/* SPDX-License-Identifier: MIT */
/*
 * Stray writes: those through a map that land in the store but outside the mapped
 * range, or anywhere through a map for reading. They are found by comparing with
 * a copy, since protecting pages would make the program's read() fail.
 */
#ifndef GEMGL_CHECK_MAPS_STRAYS_H
#define GEMGL_CHECK_MAPS_STRAYS_H

#include "gl/operation.h"
#include "ledger/facts.h"

/* @mapped is the stack of the call. A @guarded map is slow anyway. */
void strays_mapped(const struct buffer_access *range, ledger_ref mapped,
		   bool guarded);
void strays_unmapped(const struct observed *buffer, const char *command);
/* What GL writes is no stray. */
void strays_note_operation(const struct operation *operation);
/* For buffers that are still mapped when the process ends. */
void strays_check_all(void);
void strays_forget(void);

#endif
