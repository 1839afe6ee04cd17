/* SPDX-License-Identifier: MIT */
/* The names that were deleted last, in a fixed amount of memory. */
#ifndef GEMGL_CHECK_OBJECTS_HISTORY_H
#define GEMGL_CHECK_OBJECTS_HISTORY_H

#include <stdbool.h>

#include "ledger/format.h"

struct deleted_name {
	uint64_t size;
	uint32_t group; /* Its serial, which is never 0. */
	uint32_t name;
	ledger_ref created, deleted, label;
	bool generated;
};

void history_add(uint32_t group, const struct ledger_buffer *buffer);
const struct deleted_name *history_find(uint32_t group, uint32_t name);
void history_forget(void);

#endif
