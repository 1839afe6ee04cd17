// SPDX-License-Identifier: MIT
#include "check/span_calls.h"

#include <errno.h>
#include <gemgl.h>

#include "check/record/ledger.h"
#include "check/record/spans.h"

uint64_t span_calls_begin(const char *name, unsigned int flags)
{
	uint64_t span;

	if (!session || !session->check || !ledger_lock())
		return 0;
	span = spans_begin(name, flags & GEMGL_SPAN_SHARED);
	ledger_leave();
	if (!span && ledger_enter()) {
		ledger->flags |= LEDGER_SPANS_REFUSED;
		ledger_leave();
	}
	return span;
}

int span_calls_end(uint64_t span)
{
	bool was_open;

	if (!span || !ledger_lock())
		return 0;
	was_open = spans_end(span);
	ledger_leave();
	if (was_open)
		return 0;
	errno = EINVAL;
	return -1;
}

/* The checker is preloaded, so dlsym() finds these before any GL is loaded. */
PUBLIC uint64_t gemgl_span_begin(const char *name, unsigned int flags)
{
	return span_calls_begin(name, flags);
}

PUBLIC int gemgl_span_end(uint64_t span)
{
	return span_calls_end(span);
}
