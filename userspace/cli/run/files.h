/* SPDX-License-Identifier: MIT */
/* Writes the files that a run was asked for. */
#ifndef GEMGL_CLI_RUN_FILES_H
#define GEMGL_CLI_RUN_FILES_H

#include "cli/run/options.h"

/* Call it before the program starts. */
void files_prepare(const struct run_options *options);
/* False, with a message, if one could not be written. */
bool files_write(const struct run_options *options,
		 const struct report *report);

#endif
