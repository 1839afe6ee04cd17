/* SPDX-License-Identifier: MIT */
/*
 * The model of what happens before what, behind the warnings race, unflushed and
 * missing-barrier. Documentation/checker.md has a guide to its files.
 *
 * The first two functions need no lock, and the rest need the ledger's.
 */
#ifndef GEMGL_CHECK_SYNC_SYNC_H
#define GEMGL_CHECK_SYNC_SYNC_H

#include "gl/sync_event.h"

/* Is any of the three on? If not, the rest need not be called. */
bool sync_is_checked(void);
bool sync_wants(unsigned int type, const void *context);

/* This comes after reach_begin(). */
void sync_operation(const struct operation *operation);
void sync_event(const struct sync_event *event);
/* Any end of a map. */
void sync_map_ending(const struct observed *buffer, const char *command,
		     const void *context);
/* This comes while the object has its record. */
void sync_object(enum observed_event event, const struct observed *object);
void sync_scope_ending(const void *scope);

/* For the child of a fork(). */
void sync_forget(void);

#endif
