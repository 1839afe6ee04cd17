/* SPDX-License-Identifier: MIT */
/* Labels, paths and names are bytes from a program. This makes them text. */
#ifndef GEMGL_CLI_SUPPORT_TEXT_H
#define GEMGL_CLI_SUPPORT_TEXT_H

#include <stdint.h>
#include <stdio.h>

enum text_medium {
	TEXT_TERMINAL,
	TEXT_JSON, /* The inside of a string. */
	TEXT_HTML, /* Element content or a quoted attribute, also in XML. */
};

/*
 * Writes valid UTF-8 that means nothing to the medium. A byte that is not
 * UTF-8 is spelled \xNN. So are those of control characters, except in JSON,
 * which has escapes of its own.
 */
void text_write(FILE *out, enum text_medium medium, const char *text);

struct short_text {
	char text[32];
};

/* "12 bytes", "1.5 MiB". */
struct short_text text_size(uint64_t bytes);
/* "SIGSEGV". */
struct short_text text_signal(int number);

static inline const char *plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}

#endif
