// SPDX-License-Identifier: MIT
#include "cli/read/spans.h"

#include <string.h>

/* Of more, the outermost and the innermost few are named. */
#define NAMED_LEVELS 8

/* Innermost first. Returns how many there are. */
static size_t list_levels(const struct view *view, ledger_ref span,
			  const struct ledger_span *levels[MOST_OPEN_SPANS])
{
	const struct ledger_span *record;
	size_t count = 0;

	while (count < MOST_OPEN_SPANS &&
	       (record = view_follow(view, span, RECORD_SPAN))) {
		levels[count++] = record;
		span = record->outer;
	}
	return count;
}

char *view_span_name(const struct view *view, ledger_ref span)
{
	const struct ledger_span *levels[MOST_OPEN_SPANS];
	size_t count = list_levels(view, span, levels);
	struct text_buffer text;

	if (!count)
		return NULL;
	buffer_open(&text);
	for (size_t i = count; i--;) {
		fprintf(text.out, "%.*s%s", LEDGER_SPAN_NAME_SIZE,
			levels[i]->name, i ? " > " : "");
		if (i >= NAMED_LEVELS) {
			fputs("... > ", text.out);
			i = NAMED_LEVELS - 1;
		}
	}
	return buffer_close(&text);
}

bool spans_is_wanted(const struct reader *reader, ledger_ref span)
{
	const struct ledger_span *levels[MOST_OPEN_SPANS];

	if (!reader->only_span)
		return true;
	for (size_t i = list_levels(&reader->view, span, levels); i--;)
		if (levels[i]->head.ref == reader->only_span)
			return true;
	return false;
}

void spans_attribute(const struct reader *reader, struct finding *finding,
		     ledger_ref span)
{
	char *name = view_span_name(&reader->view, span);

	span_shares_add(&finding->spans, name, finding->count,
			finding_total_bytes(finding));
	free(name);
}
