/* SPDX-License-Identifier: MIT */
/*
 * Bounds the time that goes into copying and comparing bytes which a command
 * may not even touch. It counts bytes and calls, never seconds, so that a verdict
 * is the same on every run.
 */
#ifndef GEMGL_CHECK_JOURNAL_BUDGET_H
#define GEMGL_CHECK_JOURNAL_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

/* Pays for a look at @bytes. If it cannot, it tells the report. */
bool budget_spend(uint64_t bytes);

/* Memory for a copy of a buffer's bytes. NULL, with a note, past the limit. */
unsigned char *copy_alloc(uint64_t size);
void copy_free(unsigned char *copy, uint64_t size);

#endif
