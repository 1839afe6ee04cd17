/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_REPORT_HTML_FLAME_H
#define GEMGL_CLI_REPORT_HTML_FLAME_H

#include "cli/data/report.h"

/* A flame graph of the sites' bytes, with the outermost callers at the top. */
void flame_write(FILE *out, const struct peak_site *sites, size_t count);

#endif
