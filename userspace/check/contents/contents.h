/* SPDX-License-Identifier: MIT */
/*
 * Follows which contents are undefined, through the events that change them.
 * Whatever may have been written counts as defined. All of this needs the ledger's
 * lock.
 */
#ifndef GEMGL_CHECK_CONTENTS_CONTENTS_H
#define GEMGL_CHECK_CONTENTS_CONTENTS_H

#include "gl/operation.h"

/* This comes after the operation's reads have been checked. */
void contents_note_operation(const struct operation *operation);
/* This comes after the object's record has been brought up to date. */
void contents_note_object(enum observed_event event,
			  const struct observed *object);
/* The buffer has just been given the map that @access has. */
void contents_note_map(const struct buffer_access *access);
void contents_forget(void);

#endif
