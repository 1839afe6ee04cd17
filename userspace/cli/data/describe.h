/* SPDX-License-Identifier: MIT */
/* The message of each kind of finding. The caller escapes it. */
#ifndef GEMGL_CLI_DATA_DESCRIBE_H
#define GEMGL_CLI_DATA_DESCRIBE_H

#include <stdio.h>

#include "cli/data/finding.h"

#define FINDING_KIND(id, name, severity, rank, details, same, formatter, ...) \
	void formatter(FILE *out, const struct finding *finding);
#include "ledger/finding_kinds.def"

/* For any kind whose check wrote the message. */
void describe_message(FILE *out, const struct finding *finding);
/* How much a leak or growth is, and its labels. */
void describe_amount(FILE *out, const struct finding *finding);

const char *noun_of_kind(enum kind kind, uint64_t count);
/* "buffers" if the set has that one kind, and otherwise "objects". */
const char *noun_of_set(uint32_t set, uint64_t count);

#endif
