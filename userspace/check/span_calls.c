// SPDX-License-Identifier: MIT
#include "check/span_calls.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "check/record/ledger.h"
#include "check/record/spans.h"
#include "util/cancel.h"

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

/*
 * Only the command has the symbols and the suppressions. It is not asked about a
 * span to which nothing belongs: then @answer stays -1. Returns an errno.
 */
static int ask(uint64_t span, int *answer)
{
	const struct ledger_span *record;
	ledger_ref ref;

	if (!spans_find(span, &ref))
		return EINVAL;
	record = ledger_at(ref);
	if ((ledger && ledger->flags & LEDGER_FULL) ||
	    (record && record->is_incomplete))
		return ENOSPC;
	if (!record)
		return 0;
	*answer = ledger_ask(QUESTION_SPAN, ref);
	return *answer < 0 ? EIO : 0;
}

static int read_answer(int answer, struct gemgl_span_verdict *verdict)
{
	struct gemgl_span_verdict found;
	off_t length = lseek(answer, 0, SEEK_END) - (off_t)sizeof(found);

	if (length < 0 ||
	    pread(answer, &found, sizeof(found), 0) != sizeof(found))
		return EIO;
	found.text = length ? calloc(length + 1, 1) : NULL;
	if (length && !found.text)
		return ENOMEM;
	if (length &&
	    pread(answer, found.text, length, sizeof(found)) != length) {
		free(found.text);
		return EIO;
	}
	*verdict = found;
	return 0;
}

int span_calls_judge(uint64_t span, struct gemgl_span_verdict *verdict)
{
	POSTPONE_CANCELLATION;
	int answer = -1, error;

	*verdict = (struct gemgl_span_verdict){};
	if (!span || !ledger_lock())
		return 0;
	error = ask(span, &answer);
	ledger_leave();
	if (answer >= 0) {
		error = read_answer(answer, verdict);
		close(answer);
	}
	if (!error)
		return 0;
	errno = error;
	return -1;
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

PUBLIC int gemgl_span_judge(uint64_t span, struct gemgl_span_verdict *verdict)
{
	return span_calls_judge(span, verdict);
}

PUBLIC int gemgl_span_end(uint64_t span)
{
	return span_calls_end(span);
}
