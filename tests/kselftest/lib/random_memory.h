/* SPDX-License-Identifier: MIT */
/* Random calls on objects, by threads that guess each other's handles. */
#ifndef GEMGL_KSELFTEST_RANDOM_MEMORY_H
#define GEMGL_KSELFTEST_RANDOM_MEMORY_H

#include "random.h"

extern struct action_set memory_actions;

/* All processes share these two clients. Call this before they are forked. */
void random_memory_init(int first, int second);
/* Each opens a client: for all threads of this process, or for this thread. */
void random_memory_start_process(void);
void random_memory_start_thread(void);

#endif
