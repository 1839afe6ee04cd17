/* SPDX-License-Identifier: MIT */
/*
 * A few dma-bufs, both devices' and other drivers', and a few sync files. Fences
 * go from commits and dma-bufs into the sync files, and from there back into both.
 */
#ifndef GEMGL_KSELFTEST_RANDOM_SYNC_H
#define GEMGL_KSELFTEST_RANDOM_SYNC_H

#include "random.h"

#define SECOND_DEVICE "gemgl.1"
#define DMA_BUFS 5
#define SYNC_FILES 4

/* All processes have the same dma-bufs. Each replaces its own sync files. */
extern int random_dma_bufs[DMA_BUFS];
extern int random_sync_files[SYNC_FILES];
extern struct action_set sync_actions;

/* Call this before the processes of a round are forked. */
void random_sync_init(int client);
int any_dma_buf(uint64_t *random);
int any_sync_file(uint64_t *random);
/* Takes over a commit's out-fence. Does nothing with -1. */
void keep_fence(uint64_t *random, int sync_file);
/* Ends the test if a fence has signalled with an error that it must not have. */
void check_fence(int sync_file);
/* However long that takes. */
void wait_for_fence(int sync_file);

/* A time for a fence to be held: short, since commits have to sit it out. */
uint32_t any_fence_timeout(uint64_t *random);
/* Makes those times long, in all processes. */
void hold_fences_longer(void);

#endif
