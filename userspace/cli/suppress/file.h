/* SPDX-License-Identifier: MIT */
/* The text of a suppressions file, however an editor saved it. */
#ifndef GEMGL_CLI_SUPPRESS_FILE_H
#define GEMGL_CLI_SUPPRESS_FILE_H

#include <stddef.h>

/* UTF-8 to free, or NULL if the data is not text. */
char *suppressions_decode(const char *data, size_t size);
/* Sets @text and gives NULL, or gives a message. The caller frees either. */
char *suppressions_read(const char *path, char **text);
/* Gives the start of the next line, and the @length of this one without its end. */
const char *suppressions_next_line(const char *line, size_t *length);

#endif
