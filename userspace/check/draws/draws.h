/* SPDX-License-Identifier: MIT */
/*
 * The checks on draws, dispatches and transfers. Each is a file in this folder
 * and a DRAW_CHECK row in ledger/finding_kinds.def.
 */
#ifndef GEMGL_CHECK_DRAWS_DRAWS_H
#define GEMGL_CHECK_DRAWS_DRAWS_H

#include "gl/operation.h"
#include "ledger/facts.h"

/* Each is called before the command runs, with the ledger's lock held. */
#define DRAW_CHECK(id, file, ...) \
	void check_##file(const struct operation *operation);
#include "ledger/finding_kinds.def"

/* Is any of them on? */
bool draws_are_checked(void);
/* Runs those that are on. */
void draws_check(const struct operation *operation);

#endif
