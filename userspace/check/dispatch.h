/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CHECK_DISPATCH_H
#define GEMGL_CHECK_DISPATCH_H

#include <stdbool.h>

/*
 * From now on, a buffer command that stops in libglvnd for want of a context
 * calls @report. Call it on a thread with no context. False if this libglvnd
 * is not built in a way that allows it.
 */
bool dispatch_watch(void (*report)(const char *command));

#endif
