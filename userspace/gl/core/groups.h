/* SPDX-License-Identifier: MIT */
/* The list of the process's share groups. The caller holds no group's lock. */
#ifndef GEMGL_GL_CORE_GROUPS_H
#define GEMGL_GL_CORE_GROUPS_H

#include "gl/core/state.h"

void groups_add(struct group *group);
void groups_remove(struct group *group);
uint64_t groups_count_buffers(void);
/* Calls @visit with each group locked. It leaves out one that stays busy. */
void groups_visit_at_exit(void (*visit)(struct group *group));
/* False if the lock is not free soon. */
bool group_lock_patiently(struct group *group);

#endif
