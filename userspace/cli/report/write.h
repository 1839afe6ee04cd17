/* SPDX-License-Identifier: MIT */
/* The renderings of a report. */
#ifndef GEMGL_CLI_REPORT_WRITE_H
#define GEMGL_CLI_REPORT_WRITE_H

#include <stdio.h>

#include "cli/judge/report.h"

void report_write_text(const struct report *report, FILE *out);
/* For a run that only failed an allocation, where nothing else is found. */
void report_write_crashes(const struct report *report, FILE *out);
void report_write_failed_allocation(const struct report *report,
				    uint64_t ordinal, FILE *out);
void report_write_json(const struct report *report, FILE *out);
void report_write_html(const struct report *report, FILE *out);
/* The SVG of memory over time, for the page. There must be a peak. */
void report_write_chart(const struct report *report, FILE *out);

#endif
