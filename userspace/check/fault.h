/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_FAULT_H
#define GEMGL_CHECK_FAULT_H

/*
 * Puts the checker's handler in front of the program's, for the signals of a
 * crash. A forked child calls it again.
 * The program still sets, reads back and runs its own as if it were alone.
 */
void fault_catch(void);

#endif
