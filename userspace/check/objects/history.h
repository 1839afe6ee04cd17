/* SPDX-License-Identifier: MIT */
/* The names that were deleted last, in a fixed amount of memory. */
#ifndef GEMGL_CHECK_OBJECTS_HISTORY_H
#define GEMGL_CHECK_OBJECTS_HISTORY_H

#include <stdbool.h>

#include "ledger/format.h"

/* In place of a scope's serial: for objects that went with their scope. */
#define HISTORY_ORPHANS UINT32_MAX

#define EARLIER_DELETES 3

struct deleted_name {
	uint64_t name, size;
	struct traits traits;
	uint32_t scope; /* Its serial, which is never 0. */
	ledger_ref created, label;
	ledger_ref deleted; /* For an orphan, what created its context. */
	/* Other stacks that deleted earlier objects of this name, latest first. */
	ledger_ref earlier[EARLIER_DELETES];
	uint8_t kind;
	bool generated;
};

void history_add(uint32_t scope, const struct ledger_object *object,
		 ledger_ref deleted);
const struct deleted_name *history_find(uint32_t scope, enum kind kind,
					uint64_t name);
/* Has a name of this kind had to make room for another? */
bool history_has_gaps(enum kind kind);
void history_forget(void);

#endif
