/* SPDX-License-Identifier: MIT */
/* Copies a process's counts, peak and timelines into the report. */
#ifndef GEMGL_CLI_READ_FIGURES_H
#define GEMGL_CLI_READ_FIGURES_H

#include "cli/read/reader.h"

void figures_read(struct reader *reader, bool still_running);
/* Says what the checker could not see in this process. */
void figures_add_notes(const struct reader *reader);

#endif
