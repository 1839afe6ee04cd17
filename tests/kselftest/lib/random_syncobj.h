/* SPDX-License-Identifier: MIT */
/* Sync objects, which trade fences with the sync files of random_sync.h. */
#ifndef GEMGL_KSELFTEST_RANDOM_SYNCOBJ_H
#define GEMGL_KSELFTEST_RANDOM_SYNCOBJ_H

#include "random.h"

#define SYNCOBJ_FILES 2

/* Each process replaces its own. */
extern int random_syncobj_files[SYNCOBJ_FILES];
extern struct action_set syncobj_actions;

/* Call this before the processes of a round are forked. */
void random_syncobj_init(int first, int second);

#endif
