/* SPDX-License-Identifier: MIT */
/* The records of scopes and objects, and how to find them. */
#ifndef GEMGL_CHECK_OBJECTS_INDEX_H
#define GEMGL_CHECK_OBJECTS_INDEX_H

#include "gl/observer.h"
#include "ledger/format.h"

/* These give NULL for what a forked child inherited, which is not its own. */
struct ledger_scope *index_find_scope(const void *id);
struct ledger_object *index_find_object(const void *id);
struct ledger_object *index_find_name(const struct ledger_scope *scope,
				      enum kind kind, uint64_t name);
/* The newest scope, whose @next leads to the others. */
struct ledger_scope *index_first_scope(void);

/* Adds it if it is new. @context is the current one. */
struct ledger_scope *index_get_scope(const void *id, const void *context);
/* It has no objects left. */
void index_remove_scope(const void *id);

/* A name, created at the stack of the call. */
struct ledger_object *index_add(struct ledger_scope *scope,
				const struct observed *observed,
				uint32_t flags);
void index_give_object(struct ledger_object *object, const void *id);
void index_free_name(struct ledger_object *object);
/* Frees its record too, unless that is marked OBJECT_ENDED. */
void index_remove(struct ledger_object *object);

/* Is any deleted object still there? */
bool index_any_held(void);
void index_forget(void);

#endif
