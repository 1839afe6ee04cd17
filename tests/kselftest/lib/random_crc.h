/* SPDX-License-Identifier: MIT */
/*
 * A reader of CRCs. It is for one thread alone, in a process that forks no more:
 * the DRM core leaks its list of CRCs when the file is opened while it is being
 * closed.
 */
#ifndef GEMGL_KSELFTEST_RANDOM_CRC_H
#define GEMGL_KSELFTEST_RANDOM_CRC_H

#include "random.h"

#define CRC_FILES 2

/* For each output; -1 while it is closed. */
extern int random_crc_files[CRC_FILES];
extern struct action_set crc_actions;

void random_crc_init(void);

#endif
