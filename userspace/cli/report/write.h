/* SPDX-License-Identifier: MIT */
/* The renderings of a report. */
#ifndef GEMGL_CLI_REPORT_WRITE_H
#define GEMGL_CLI_REPORT_WRITE_H

#include "cli/data/report.h"
#include "cli/report/terminal.h"

void report_write_text(const struct report *report,
		       const struct terminal *terminal);
/* Only that part of the text, with the crashes. */
void report_write_findings(const struct report *report,
			   const struct terminal *terminal);
/* One by itself, while the program runs: in full, or in a line. */
void report_write_finding(const struct report *report, struct finding *finding,
			  const struct terminal *terminal);
void report_write_finding_line(struct finding *finding,
			       const struct terminal *terminal);
/* Takes back one of those. */
void report_write_excused(struct finding *finding,
			  const struct terminal *terminal);
/* What came of one rerun of --fail-each. */
void report_write_point(const struct failure_point *point,
			const struct terminal *terminal);
/* That on the suppressions that matched nothing. */
void report_write_unused(const struct report *report,
			 const struct terminal *terminal);
void report_write_failed_allocation(const struct report *report,
				    uint64_t ordinal,
				    const struct terminal *terminal);
void report_write_json(const struct report *report, FILE *out);
void report_write_html(const struct report *report, FILE *out);

struct suppression_changes {
	size_t added, raised; /* Lines. */
};

/* Keeps the lines of the file's @earlier text, which may be empty. */
struct suppression_changes
report_write_suppressions(const struct report *report, const char *earlier,
			  FILE *out);

#endif
