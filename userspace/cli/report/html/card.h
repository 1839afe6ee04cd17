/* SPDX-License-Identifier: MIT */
/*
 * One group of findings, in full or in a line. report.js filters them by their
 * data-kind, their elements of the classes "span" and "process", and their text.
 */
#ifndef GEMGL_CLI_REPORT_HTML_CARD_H
#define GEMGL_CLI_REPORT_HTML_CARD_H

#include "cli/data/report.h"
#include "cli/report/groups.h"
#include "cli/report/html/source.h"

/* What the cards of one page share. It starts as all zero. */
struct cards {
	struct sources sources;
	size_t count;
	uint32_t advised; /* The kinds of finding that have had their advice. */
	size_t difference_bytes, thumbnail_bytes;
};

/* Returns how many of the bytes that it wrote are pictures. */
size_t card_write(FILE *out, struct cards *cards, const struct report *report,
		  const struct group *group);
void card_write_short(FILE *out, const struct report *report,
		      const struct group *group);
/* An allocation that the program did not survive the failure of. */
void card_write_point(FILE *out, struct cards *cards,
		      const struct failure_point *point);

#endif
