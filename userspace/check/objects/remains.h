/* SPDX-License-Identifier: MIT */
/*
 * Records what is left when a scope ends, and what keeps deleted objects alive.
 * Which of that is a leak is for the command to judge, in cli/judge/leaks.c.
 */
#ifndef GEMGL_CHECK_OBJECTS_REMAINS_H
#define GEMGL_CHECK_OBJECTS_REMAINS_H

#include "gl/observer.h"

void remains_held(const struct observed *observed, const char *text,
		  const void *holder_id);
void remains_scope_ending(const void *id);

#endif
