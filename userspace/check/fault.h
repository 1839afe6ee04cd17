/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_FAULT_H
#define GEMGL_CHECK_FAULT_H

/*
 * Puts the checker's SIGSEGV handler in front of the program's, from now on.
 * The program still sets, reads back and runs its own as if it were alone.
 */
void fault_watch(void);
void fault_forget(void);

#endif
