/* SPDX-License-Identifier: MIT */
/* The bytes behind objects, counted once however many share them. */
#ifndef GEMGL_CHECK_OBJECTS_STORES_H
#define GEMGL_CHECK_OBJECTS_STORES_H

#include "gl/observer.h"
#include "ledger/format.h"

void stores_set(struct ledger_object *object, const struct observed *observed);
void stores_drop(struct ledger_object *object);
/* Its size, or 0 if that has been claimed for another finding. */
uint64_t stores_claim(const struct ledger_object *object);
void stores_forget(void);

#endif
