/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_READ_TRACES_H
#define GEMGL_CLI_READ_TRACES_H

#include "cli/read/reader.h"

/* Adds a process's origins, outputs and picture to the report's trace. */
void traces_read(struct reader *reader);

#endif
