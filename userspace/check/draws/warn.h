/* SPDX-License-Identifier: MIT */
/* How a check on draws says what it found. */
#ifndef GEMGL_CHECK_DRAWS_WARN_H
#define GEMGL_CHECK_DRAWS_WARN_H

#include "gl/operation.h"
#include "ledger/format.h"

struct warning {
	enum finding_kind kind;
	const struct operation *operation;
	/* The buffer or image whose label and stacks to show, or NULL. */
	const struct observed *subject;
	/* Warnings from one call are repeats of each other unless this differs. */
	uint64_t topic;
	ledger_ref undefined_at; /* A stack, or 0. */
	ledger_ref at; /* That of an earlier call, if it is about one. */
};

/*
 * Records it at the stack of the call. Only the first repeat is formatted. The
 * result is for findings_withdraw(), and may be NULL.
 */
PRINTF(2)
struct ledger_finding *draws_warn(const struct warning *warning,
				  const char *format, ...);

#endif
