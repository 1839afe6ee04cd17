/* SPDX-License-Identifier: MIT */
/* Copies a process's counts, peak and timelines into the report. */
#ifndef GEMGL_CLI_READ_FIGURES_H
#define GEMGL_CLI_READ_FIGURES_H

#include "cli/read/reader.h"

void figures_read(struct reader *reader, bool still_running);
/* The part of that which looks up no symbol. */
void figures_add_process(struct reader *reader, bool still_running);
/* For peak_sites_merge() and peak_sites_free(). */
struct peak_site *figures_peak_sites(struct reader *reader, size_t *count);
/* Says what the checker could not see in this process. */
void figures_add_notes(const struct reader *reader);

#endif
