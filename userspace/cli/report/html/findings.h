/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_REPORT_HTML_FINDINGS_H
#define GEMGL_CLI_REPORT_HTML_FINDINGS_H

#include "cli/data/report.h"

/* The filter, then what fails the check, then the crashes and the warnings. */
void findings_write_section(FILE *out, const struct report *report);

#endif
