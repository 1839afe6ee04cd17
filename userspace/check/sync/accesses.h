/* SPDX-License-Identifier: MIT */
/* Puts each access through the checks, and then into its object's journal. */
#ifndef GEMGL_CHECK_SYNC_ACCESSES_H
#define GEMGL_CHECK_SYNC_ACCESSES_H

#include "gl/sync_event.h"

/* Each is for the step, which has a queue. This says if it needs SYNC_OUTCOME. */
bool accesses_of_operation(const struct operation *operation);
void accesses_of_map(const struct buffer_access *buffer);
void accesses_of_flush(const struct buffer_access *buffer, bool refused);
void accesses_of_unmap(const struct buffer_access *buffer);

#endif
