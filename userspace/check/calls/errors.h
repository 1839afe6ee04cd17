/* SPDX-License-Identifier: MIT */
/* The warning gl-error, and which errors are only probes. */
#ifndef GEMGL_CHECK_CALLS_ERRORS_H
#define GEMGL_CHECK_CALLS_ERRORS_H

#include "gl/observer.h"

/* This needs the ledger's lock. */
void errors_add(const struct observed_error *error);

/* These are the observer's events, and take the lock if they need it. */
void *errors_wrap(const char *name, void *function);
void errors_fetched_from_egl(uint32_t code);
void errors_call_back(void (*run)(const void *data), const void *data);

/* For the child of a fork(), which starts a new ledger. */
void errors_forget(void);

#endif
