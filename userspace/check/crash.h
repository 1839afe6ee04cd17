/* SPDX-License-Identifier: MIT */
/* Where the process was when a signal of its own making ended it. */
#ifndef GEMGL_CHECK_CRASH_H
#define GEMGL_CHECK_CRASH_H

#include <ucontext.h>

struct observer_services;

/* It is asked what the command that crashed was moving. */
void crash_set_library(const struct observer_services *services);

/* These three are for the checker's signal handler. */
void crash_is_certain(int number, ucontext_t *context);
/* The program's own handler comes next, and may recover. */
void crash_is_possible(int number, ucontext_t *context);
void crash_was_handled(void);

/* Records a crash if the program is leaving from inside its handler. */
void crash_check_exit(void);

#endif
