/* SPDX-License-Identifier: MIT */
/* The stacks that leave contents undefined. This needs the ledger's lock. */
#ifndef GEMGL_CHECK_POISON_ORIGINS_H
#define GEMGL_CHECK_POISON_ORIGINS_H

#include "gl/observer.h"

/* Records the stack of the call, and gives the fill that it has in this run. */
enum fill origins_add(const struct observed *object, const char *command);

#endif
