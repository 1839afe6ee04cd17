/* SPDX-License-Identifier: MIT */
/* The part of the page that tells where the memory went. */
#ifndef GEMGL_CLI_REPORT_HTML_MEMORY_H
#define GEMGL_CLI_REPORT_HTML_MEMORY_H

#include "cli/data/report.h"

void memory_write_sections(FILE *out, const struct report *report);
/* A table of the first @most sites, which held @peak_bytes with the others. */
void memory_write_sites(FILE *out, const struct peak_site *sites, size_t count,
			size_t most, uint64_t peak_bytes);

#endif
