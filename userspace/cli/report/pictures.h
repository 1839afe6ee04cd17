/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_REPORT_PICTURES_H
#define GEMGL_CLI_REPORT_PICTURES_H

#include <stdio.h>

#include "cli/data/trace.h"

/* Writes both pictures and their difference as HTML, and gives their bytes. */
size_t pictures_write(FILE *out, const struct difference *difference);

#endif
