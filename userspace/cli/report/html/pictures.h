/* SPDX-License-Identifier: MIT */
/* Pictures, as PNG files inside the page. Each function gives their bytes. */
#ifndef GEMGL_CLI_REPORT_HTML_PICTURES_H
#define GEMGL_CLI_REPORT_HTML_PICTURES_H

#include <stdio.h>

#include "cli/data/looks.h"
#include "cli/data/trace.h"

/* Both pictures, and their difference. */
size_t pictures_write_difference(FILE *out,
				 const struct difference *difference);
/* Writes nothing, and gives 0, if it would take more than @room bytes. */
size_t pictures_write_likeness(FILE *out, const struct likeness *likeness,
			       size_t room);

#endif
