/* SPDX-License-Identifier: MIT */
/* The renderings of a report for CI services. Documentation/ci.md describes them. */
#ifndef GEMGL_CLI_EXPORT_EXPORT_H
#define GEMGL_CLI_EXPORT_EXPORT_H

#include "cli/data/report.h"

void export_sarif(const struct report *report, FILE *out);
void export_junit(const struct report *report, FILE *out);

#endif
