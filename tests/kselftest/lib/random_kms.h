/* SPDX-License-Identifier: MIT */
/* Random mode setting, with values at and past each limit. */
#ifndef GEMGL_KSELFTEST_RANDOM_KMS_H
#define GEMGL_KSELFTEST_RANDOM_KMS_H

#include "random.h"

extern struct action_set kms_actions;

/* @fd must be master. Call this before the processes of a round are forked. */
void random_kms_init(int fd);

#endif
