/* SPDX-License-Identifier: MIT */
/* The life of names and objects, of every kind. */
#ifndef GEMGL_CHECK_OBJECTS_OBJECTS_H
#define GEMGL_CHECK_OBJECTS_OBJECTS_H

#include "gl/observer.h"

/* The events of struct observer. @context is the current one. */
void objects_event(enum observed_event event, const struct observed *observed,
		   const void *context);
void objects_frame(uint64_t surface, const void *context);

/* Drops all that this folder knows. */
void objects_forget(void);

#endif
