/* SPDX-License-Identifier: MIT */
/* The drawings of the HTML report, as SVG. */
#ifndef GEMGL_CLI_REPORT_HTML_CHART_H
#define GEMGL_CLI_REPORT_HTML_CHART_H

#include "cli/data/report.h"

/* There must be a peak. */
void chart_write_memory(const struct report *report, FILE *out);
/* A small one, of how many objects of a kind there were. There must have been some. */
void chart_write_objects(const struct report *report, enum kind kind,
			 FILE *out);

#endif
