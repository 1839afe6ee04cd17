/* SPDX-License-Identifier: MIT */
/* What is left when a scope ends: leaks, and deleted objects that are held. */
#ifndef GEMGL_CHECK_OBJECTS_SURVIVORS_H
#define GEMGL_CHECK_OBJECTS_SURVIVORS_H

#include "gl/observer.h"

/* The events of struct observer. */
void survivors_held(const struct observed *observed, const char *text,
		    const void *holder);
void survivors_scope_ending(const void *id);

void survivors_forget(void);

#endif
