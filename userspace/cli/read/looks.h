/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_READ_LOOKS_H
#define GEMGL_CLI_READ_LOOKS_H

#include "cli/read/reader.h"

/* Adds an object's shape and frame, for @count that are like it. */
void looks_read(const struct reader *reader, struct looks *looks,
		const struct traits *traits, uint64_t count, uint64_t size);
/* Adds the thumbnails of the list that begins at @first. */
void looks_read_thumbnails(const struct reader *reader, struct looks *looks,
			   ledger_ref first);

#endif
