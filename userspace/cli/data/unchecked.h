/* SPDX-License-Identifier: MIT */
/* A process that used GL, and was not checked to its end. */
#ifndef GEMGL_CLI_DATA_UNCHECKED_H
#define GEMGL_CLI_DATA_UNCHECKED_H

#include "ledger/session.h"

struct unchecked {
	char *program;
	uint64_t pid;
	enum unchecked_cause cause;
	char *message; /* "viewer[123]: it crashed, so ...". */
};

/* @library is for the causes that name one. */
struct unchecked unchecked_make(const char *program, uint64_t pid,
				enum unchecked_cause cause,
				const char *library);
void unchecked_clear(struct unchecked *unchecked);
const char *unchecked_cause_name(enum unchecked_cause cause);

#endif
