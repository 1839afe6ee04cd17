/* SPDX-License-Identifier: MIT */
/* Call stacks, as modules and addresses. The command finds their names. */
#ifndef GEMGL_CHECK_STACK_STACK_H
#define GEMGL_CHECK_STACK_STACK_H

#include "ledger/format.h"

/*
 * Each of these returns the ledger's record of a stack, or 0 if the ledger is
 * full. Equal stacks have one record. The caller holds the ledger's lock.
 */

/* The stack of the program's call into GL. */
ledger_ref stack_of_call(void);
/* In a signal handler, the stack of the code that was interrupted. */
ledger_ref stack_of_fault(void);
/*
 * The stack of a crash, even if the program's own handler has since raised
 * another signal. Sets @handlers to how many of ours the thread is inside.
 */
ledger_ref stack_of_crash(unsigned int *handlers);
/* For a fault's handler. Does not return if stack_of_crash() caused the fault. */
void stack_abandon_walk(void);

/* For the child of a fork(), which starts a new ledger. */
void stack_forget(void);

#endif
