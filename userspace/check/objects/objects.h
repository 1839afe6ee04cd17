/* SPDX-License-Identifier: MIT */
/* Names and objects: what is alive, and the misuse of those that are not. */
#ifndef GEMGL_CHECK_OBJECTS_OBJECTS_H
#define GEMGL_CHECK_OBJECTS_OBJECTS_H

#include "gl/observer.h"
#include "ledger/format.h"

/* The events of struct observer. */
void buffers_event(enum observed_event event, const struct observed *observed);
void buffers_stray_delete(const void *group, uint32_t name, uint32_t live_as);
void buffers_held(const struct observed *observed, const char *holder);
void buffers_group_ending(const void *group);

/* NULL for a buffer that a forked child inherited, which is not its own. */
struct ledger_buffer *buffers_find(const struct observed *observed);
bool buffers_any_held(void);
void buffers_forget(void);

#endif
