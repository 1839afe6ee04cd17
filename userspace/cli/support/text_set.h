/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_SUPPORT_TEXT_SET_H
#define GEMGL_CLI_SUPPORT_TEXT_SET_H

#include <stdbool.h>
#include <stddef.h>

/* The first few different strings of some kind. */
struct text_set {
	char **items;
	size_t count;
	bool has_more;
};

bool text_set_has(const struct text_set *set, const char *text);
void text_set_add(struct text_set *set, const char *text);
void text_set_merge(struct text_set *into, const struct text_set *from);
struct text_set text_set_copy(const struct text_set *set);
void text_set_clear(struct text_set *set);

#endif
