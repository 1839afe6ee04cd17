/* SPDX-License-Identifier: MIT */
/* The records of the files that frames lie in: programs, libraries, scripts. */
#ifndef GEMGL_CHECK_STACK_MODULES_H
#define GEMGL_CHECK_STACK_MODULES_H

#include <link.h>

#include "ledger/format.h"

/* NULL for generated code. */
const struct link_map *link_map_of(const void *code);
/* A hash of the GNU build ID of the module that contains @code, or 0. */
uint64_t module_build_id(const void *code);
/*
 * How many modules the process has unloaded. module_of() notices a reloaded
 * module only after this call. Not for signal handlers: it takes a loader lock.
 */
uint64_t modules_count_unloads(void);

/*
 * Hides the checker, and the module that contains @code. A stack starts at the
 * first frame outside them.
 */
void modules_hide(const void *code);
/* One more, under the ledger's lock, until it is called with NULL. */
void modules_hide_reporter(const void *code);
bool module_is_hidden(const struct link_map *map);
bool module_is_checker(const struct link_map *map);

/* These find or add a record. They give NULL or 0 if the ledger is full. */
const struct ledger_module *module_of(const struct link_map *map,
				      uintptr_t address);
/* @hash covers @function and @file. */
ledger_ref module_of_script(const char *function, const char *file,
			    uint64_t hash);

/* For the child of a fork(), which starts a new ledger. */
void modules_forget(void);

#endif
