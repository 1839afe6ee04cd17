/* SPDX-License-Identifier: MIT */
/* Tells whether a buffer's contents are still what they were. */
#ifndef GEMGL_CHECK_OBJECTS_VERSIONS_H
#define GEMGL_CHECK_OBJECTS_VERSIONS_H

#include "gl/operation.h"

/* With one of these, an operation may write to buffers that it does not list. */
#define OMITS_BUFFER_WRITES (OMITS_PROGRAM | OMITS_LIST | OMITS_ANYTHING)

/*
 * A number that no other contents of any buffer have had. It is 0 if they can
 * change unseen: through a map, from another process, or in Mesa's own time.
 */
uint32_t version_of(const struct buffer_access *access);
/* Has Mesa been given the present store to write to? */
bool versions_mesa_writes(const struct observed *buffer);

/* These follow every change. The first comes after the operation's checks. */
void versions_note_operation(const struct operation *operation);
void versions_note_unmap(const struct observed *buffer);
/* The buffer has a new store, or is gone. */
void versions_note_store(const struct observed *buffer);
void versions_forget(void);

#endif
