// SPDX-License-Identifier: MIT
#include "cli/judge/preview.h"

#include "cli/judge/collect.h"
#include "cli/judge/verdict.h"
#include "cli/read/figures.h"
#include "cli/read/spans.h"

void preview_findings(const struct report *report, const void *ledger,
		      size_t size, const struct preview *preview)
{
	struct report draft = { .criteria = report->criteria,
				.started = report->started,
				.end.pid = report->end.pid };
	struct reader reader;

	if (!reader_open(&reader, &draft, ledger, size))
		return;
	reader.is_early = preview->still_running;
	figures_add_process(&reader, preview->still_running);
	for (size_t i = 0; i < preview->count; i++) {
		const struct ledger_finding *record = view_follow(
			&reader.view, preview->records[i], RECORD_FINDING);
		struct finding finding;

		if (!record || !collect_read(&reader, record, &finding))
			continue;
		finding.count = ledger_finding_standing(record);
		spans_attribute(&reader, &finding, record->span);
		if (finding.count && verdict_foresee(&draft.criteria, &finding))
			preview->take(&draft, &finding, preview->data);
		finding_clear(&finding);
	}
	reader_close(&reader);
	report_clear(&draft);
}
