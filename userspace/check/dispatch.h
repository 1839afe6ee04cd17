/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_DISPATCH_H
#define GEMGL_CHECK_DISPATCH_H

#include <stdbool.h>

#include "util/kinds.h"

/*
 * From now on, a command that stops in libglvnd for want of a context calls
 * @report, with the kind of its objects or NO_OBJECT. Call it on a thread with no
 * context. False if this libglvnd is not built in a way that allows it.
 */
bool dispatch_intercept(void (*report)(enum kind kind, const char *command));
/* Where glDeleteBuffers() leads on this thread, or NULL if that is unknown. */
const void *dispatch_current_command(void);

#endif
