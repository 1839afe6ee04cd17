/* SPDX-License-Identifier: MIT */
/* What makes two findings the same, and how they add up. */
#ifndef GEMGL_CLI_DATA_REPEATS_H
#define GEMGL_CLI_DATA_REPEATS_H

#include "cli/data/kinds.h"

/* 0 for findings that are repeats of each other. */
int finding_compare(const void *left, const void *right);
/* Misuse first, as it is often the cause of the rest; growth; largest leak. */
int finding_compare_importance(const struct finding *a,
			       const struct finding *b);
void finding_merge(struct finding *into, const struct finding *from);
/* A copy to clear, which owns its texts. */
struct finding finding_copy(const struct finding *finding);
void finding_clear(struct finding *finding);
/* For tdestroy(). */
void finding_free(void *finding);

#endif
