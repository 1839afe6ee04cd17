/* SPDX-License-Identifier: MIT */
/* The signals that the command gets while it stands in for a program. */
#ifndef GEMGL_CLI_RUN_SIGNALS_H
#define GEMGL_CLI_RUN_SIGNALS_H

#include <sys/types.h>

/* From here on they are blocked, and are taken by the functions below. */
void signals_take_over(void);
/* For the program, between fork() and exec. */
void signals_restore(void);

/* Who signals are passed on to, or 0 once it has ended. */
void signals_set_program(pid_t pid);
/* Waits a moment. Gives a signal that is meant for the program, or 0. */
int signals_await(void);
/* The same, and passes it on. */
void signals_relay(void);
/* The signal with which the user last asked us to stop, or 0. */
int signals_interruption(void);
unsigned int signals_interruption_count(void);

/*
 * These go round work that may be long and takes no signals, such as judging.
 * A request to stop then waits for a second at most. After that it is passed
 * on or, with no program left, ends the command. @clean_up may be NULL, and is
 * called in a signal handler.
 */
void signals_begin_work(void (*clean_up)(void));
void signals_end_work(void);
/* A request to stop that has not been taken yet, or 0. */
int signals_pending_stop(void);

/* Ends the command by this signal. */
_Noreturn void signals_die(int number);

#endif
