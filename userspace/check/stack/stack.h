/* SPDX-License-Identifier: MIT */
/* Call stacks, as modules and addresses. The command finds their names. */
#ifndef GEMGL_CHECK_STACK_STACK_H
#define GEMGL_CHECK_STACK_STACK_H

#include "ledger/format.h"

/*
 * The record of the program's call into GL, or, in a signal handler, of what
 * was interrupted. Equal stacks have one record. 0 if the ledger is full.
 */
ledger_ref stack_of_call(void);
ledger_ref stack_of_fault(void);
/*
 * The same, past any handler of the program's that ours called. Counts the
 * @handlers of ours that the thread is in.
 */
ledger_ref stack_of_crash(unsigned int *handlers);
/* For a fault's handler. Does not return if stack_of_crash() caused the fault. */
void stack_abandon_walk(void);

void stack_forget(void);

#endif
