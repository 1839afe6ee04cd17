/* SPDX-License-Identifier: MIT */
/* Random mode setting, with values at and past each limit, for stress_test. */
#ifndef GEMGL_KSELFTEST_RANDOM_KMS_H
#define GEMGL_KSELFTEST_RANDOM_KMS_H

#include <stdint.h>

/* @fd must be master. Call this once, before any fork. */
void random_kms_init(int fd);
/* Makes one call, or a few. Ends the test if the result is not a possible one. */
void random_kms_call(uint64_t *random);
/*
 * For one thread alone, and not while it forks: the DRM core leaks its list of
 * CRCs when the file is opened while it is being closed.
 */
void random_kms_read_crcs(uint64_t *random);
/* Switches every plane off. */
void random_kms_tidy(void);
/* Prints how often each kind of call was made and accepted, in all processes. */
void random_kms_report(void);

#endif
