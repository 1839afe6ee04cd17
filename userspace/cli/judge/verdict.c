// SPDX-License-Identifier: MIT
#include "cli/judge/verdict.h"

#include "cli/suppress/suppress.h"

static bool is_ignored_leak(const struct criteria *criteria,
			    const struct finding *finding)
{
	if (!finding_is_leak(finding) || criteria->leaks == LEAKS_ALL)
		return false;
	return criteria->leaks == LEAKS_NONE || !finding->details.leak.growing;
}

void verdict_add(struct report *report, struct finding *finding)
{
	const struct criteria *criteria = &report->criteria;
	bool warns = finding->is_tentative ||
		     finding_info(finding)->severity == SEVERITY_WARNING;

	finding->is_warning = warns && !(criteria->strict & BIT(finding->kind));
	if (warns && !(criteria->settings.warnings & BIT(finding->kind))) {
		finding_clear(finding);
	} else if (is_ignored_leak(criteria, finding)) {
		report->ignored_leaks += finding->count;
		finding_clear(finding);
	} else if (suppressions_match(criteria->suppressions, finding)) {
		report->suppressed += finding->count;
		finding_clear(finding);
	} else {
		report_add_finding(report, finding);
	}
}
