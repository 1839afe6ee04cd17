/* SPDX-License-Identifier: MIT */
/*
 * A process may use GL without gemgl. That is prevented where it is an
 * accident, and otherwise the report is made to name the process.
 */
#ifndef GEMGL_CHECK_BYPASS_H
#define GEMGL_CHECK_BYPASS_H

void bypass_start(void);
/* @code is in the library that has attached to the checker. */
void bypass_set_library(const void *code);
/* Looks for a GL that does not go through libglvnd, as the process ends. */
void bypass_finish(void);

#endif
