/* SPDX-License-Identifier: MIT */
/* This process's ledger, and the lock around all of the checker's state. */
#ifndef GEMGL_CHECK_RECORD_LEDGER_H
#define GEMGL_CHECK_RECORD_LEDGER_H

#include <stdbool.h>
#include <stddef.h>

#include "check/record/lookup.h"
#include "check/record/session.h"
#include "ledger/format.h"

/* Valid between ledger_enter() and ledger_leave(). */
extern struct ledger_header *ledger;

/*
 * Takes the lock, and makes the ledger if this is the first event. Fails if
 * there can be none, if it is full, or if a signal handler interrupted the
 * checker itself. Leaving puts errno back. Between the two, a pending
 * pthread_cancel() waits.
 */
bool ledger_enter(void);
/* The same, but it makes no ledger and does not mind a full one. */
bool ledger_lock(void);
/* This is where --break stops, if there is a new finding. */
void ledger_leave(void);
/* session_ask() about a record of this ledger. */
int ledger_ask(enum question question, ledger_ref subject);
/* False before the first event, and in the child of a vfork(). */
bool ledger_is_open(void);

/*
 * Running out of space ends the checking of this process, and the report says
 * so. Callers therefore need not undo the event that they were in.
 */
void *ledger_alloc(enum record_type type, size_t size);
void ledger_index(struct lookup *table, struct lookup_key key, uint32_t value);
/* Only for types whose size is fixed. Accepts 0. */
void ledger_free(ledger_ref ref);
void *ledger_at(ledger_ref ref); /* NULL for 0. */

ledger_ref ledger_add_text(const char *text); /* 0 for NULL or "". */
const char *ledger_text(ledger_ref ref);
/* For up to LEDGER_MESSAGE_SIZE bytes. It is never freed. */
ledger_ref ledger_add_message(const char *text);
/* Adds to a list with commas, in LEDGER_TEXT_SIZE bytes, unless it is there. */
void text_list_add(char *list, const char *item);

/* For pthread_atfork(). A child starts with no ledger. */
void ledger_before_fork(void);
void ledger_after_fork(void);
void ledger_forget(void);

#endif
