/* SPDX-License-Identifier: MIT */
/* The warning wrong-context. All of this needs the ledger's lock. */
#ifndef GEMGL_CHECK_CALLS_FOREIGN_H
#define GEMGL_CHECK_CALLS_FOREIGN_H

#include "gl/observer.h"

/* It sees every event of an object, after the records have. */
void foreign_event(enum observed_event event, const struct observed *observed);
void foreign_forget(void);

#endif
