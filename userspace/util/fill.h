/* SPDX-License-Identifier: MIT */
/* What undefined contents are filled with. */
#ifndef GEMGL_UTIL_FILL_H
#define GEMGL_UTIL_FILL_H

#include <stdbool.h>
#include <string.h>

enum fill {
	FILL_NONE, /* New memory is zeros, and what is given up stays as it was. */
	FILL_MAGENTA,
	FILL_GREEN,
	FILLS,
};

#define FILL_FORMS "magenta, green or none"

static inline const char *fill_name(enum fill fill)
{
	static const char *const names[FILLS] = { "none", "magenta", "green" };

	return names[fill];
}

/* It also takes 0 for none, and 1 for magenta. */
static inline bool fill_parse(const char *word, enum fill *fill)
{
	if (!strcmp(word, "0") || !strcmp(word, "1"))
		word = fill_name(*word == '1' ? FILL_MAGENTA : FILL_NONE);
	for (enum fill each = 0; each < FILLS; each++) {
		if (!strcmp(word, fill_name(each))) {
			*fill = each;
			return true;
		}
	}
	return false;
}

#endif
