/* SPDX-License-Identifier: MIT */
/* The records of the files that frames lie in: programs, libraries, scripts. */
#ifndef GEMGL_CHECK_STACK_MODULES_H
#define GEMGL_CHECK_STACK_MODULES_H

#include <link.h>

#include "ledger/format.h"

/* NULL for generated code. */
const struct link_map *link_map_of(const void *code);
/* Leaves the module that holds @code off the top of stacks, as this one is. */
void modules_hide(const void *code);
bool module_is_hidden(const struct link_map *map);
bool module_is_checker(const struct link_map *map);

/* These give NULL or 0 if the ledger is full. */
const struct ledger_module *module_of(const struct link_map *map,
				      uintptr_t address);
/* @hash is of the two texts. */
ledger_ref module_of_script(const char *function, const char *file,
			    uint64_t hash);

void modules_forget(void);

#endif
