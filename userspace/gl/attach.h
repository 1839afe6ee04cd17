/* SPDX-License-Identifier: MIT */
/* Finds the observer, and answers what it asks about whole share groups. */
#ifndef GEMGL_GL_ATTACH_H
#define GEMGL_GL_ATTACH_H

#include "gl/core/state.h"

void observer_load(void);

/* These do nothing without an observer. */
void observe_group_created(struct group *group);
void observe_group_ending(struct group *group);
/* The caller does not hold the group's lock. */
void observe_group_forget(struct group *group);
void observe_no_context(const char *command);

#endif
