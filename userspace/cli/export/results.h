/* SPDX-License-Identifier: MIT */
/* A report as the flat lists that CI services take. */
#ifndef GEMGL_CLI_EXPORT_RESULTS_H
#define GEMGL_CLI_EXPORT_RESULTS_H

#include "cli/data/report.h"
#include "cli/export/source_root.h"
#include "cli/suppress/suppress.h"

#define RULE_FAIL_EACH "fail-each"

struct result {
	/* One of these two is set. */
	struct finding *finding;
	const struct failure_point *point;

	const char *rule; /* The name of its kind, or RULE_FAIL_EACH. */
	bool fails; /* It counts as a finding. */
	const struct suppression *suppression; /* That silenced it, or NULL. */
	char *message;
	const struct stack *stack; /* That it is about, or NULL. */
	/* Unique in the report, and the same after a rebuild with moved lines. */
	struct short_text fingerprint;
};

/* Something that was not looked at, or that went wrong beside the findings. */
struct notice {
	enum notice_weight {
		NOTICE_NOTE,
		NOTICE_GAP, /* Less was checked than was asked for. */
		NOTICE_PROGRAM_FAILED,
		NOTICE_CHECK_FAILED,
	} weight;
	const char *topic;
	char *text;
};

struct results {
	struct result *items;
	size_t count;
	struct notice *notices;
	size_t notice_count;
	struct source_root root;
};

struct results results_of(const struct report *report);
void results_clear(struct results *results);

/* What to do about it, to free; or NULL. */
char *result_advice(const struct result *result);

#endif
