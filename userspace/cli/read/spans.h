/* SPDX-License-Identifier: MIT */
/* The records of the spans that the program marked. */
#ifndef GEMGL_CLI_READ_SPANS_H
#define GEMGL_CLI_READ_SPANS_H

#include "cli/read/reader.h"

/* "outer > inner", to free. NULL for no span. */
char *view_span_name(const struct view *view, ledger_ref span);
/* Is @span the one that the reader is limited to, or inside it? Or is none? */
bool spans_is_wanted(const struct reader *reader, ledger_ref span);
/* Gives all that @finding has so far to @span. */
void spans_attribute(const struct reader *reader, struct finding *finding,
		     ledger_ref span);

#endif
