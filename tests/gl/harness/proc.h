/* SPDX-License-Identifier: MIT */
#ifndef HARNESS_PROC_H
#define HARNESS_PROC_H

#include "check.h"

/* The number after "@key:" in a file of /proc, in bytes if it has a unit. */
bool read_proc_value(const char *path, const char *key, uint64_t *value);
/* Anonymous and shared memory that is mapped and present. */
int64_t resident_bytes(void);

#endif
