/* SPDX-License-Identifier: MIT */
/* Finds uses of what another context changed, that need not see the change. */
#ifndef GEMGL_CHECK_SYNC_SHARING_H
#define GEMGL_CHECK_SYNC_SHARING_H

#include "check/journal/journal.h"

static inline bool others_have_changed(const struct journal *journal)
{
	return journal->changed_by & ~queue_bit(step.queue);
}

/* For an access to an object that others have changed. */
void sharing_check(const struct access *access);

#endif
