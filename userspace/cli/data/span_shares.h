/* SPDX-License-Identifier: MIT */
/* How a finding divides among the spans that the program marked. */
#ifndef GEMGL_CLI_DATA_SPAN_SHARES_H
#define GEMGL_CLI_DATA_SPAN_SHARES_H

#include <stddef.h>
#include <stdint.h>

struct span_share {
	char *name; /* "outer > inner" for a nested span. */
	uint64_t count, bytes;
};

/* In order of name. What happened outside any span has no share. */
struct span_shares {
	struct span_share *items;
	size_t count;
};

/* Copies the name. Does nothing for NULL. */
void span_shares_add(struct span_shares *shares, const char *name,
		     uint64_t count, uint64_t bytes);
void span_shares_merge(struct span_shares *into,
		       const struct span_shares *from);
struct span_shares span_shares_copy(const struct span_shares *shares);
void span_shares_clear(struct span_shares *shares);

#endif
