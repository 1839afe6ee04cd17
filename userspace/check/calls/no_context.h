/* SPDX-License-Identifier: MIT */
/* Calls on a thread with no context, and where the thread lost it. */
#ifndef GEMGL_CHECK_CALLS_NO_CONTEXT_H
#define GEMGL_CHECK_CALLS_NO_CONTEXT_H

#include "util/kinds.h"

/* These two need the ledger's lock. */

/* With a @kind of object it is a finding, and with NO_OBJECT a warning. */
void no_context_add(enum kind kind, const char *command);
/* The program's call has left this thread without its context. */
void no_context_note_release(void);

/* The thread has a context again, or is the child of a fork(). */
void no_context_forget_release(void);

#endif
