/* SPDX-License-Identifier: MIT */
/* Names that are used when they are not in use, and what may have been meant. */
#ifndef GEMGL_CHECK_OBJECTS_MISUSE_H
#define GEMGL_CHECK_OBJECTS_MISUSE_H

#include "gl/observer.h"
#include "ledger/format.h"

/* A name that is not in use was bound. */
void misuse_check_bind(const struct ledger_scope *scope,
		       const struct observed *name);
/* @context is the current one. */
void misuse_stray_delete(const struct observed *name, uint32_t live_as,
			 const void *context);
/* Of an object that only Mesa lets this context delete. */
void misuse_foreign_delete(const struct observed *observed);

#endif
