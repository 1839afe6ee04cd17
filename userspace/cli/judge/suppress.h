/* SPDX-License-Identifier: MIT */
/* Suppressions files: lines of KIND:PATTERN. See Documentation/checking.md. */
#ifndef GEMGL_CLI_JUDGE_SUPPRESS_H
#define GEMGL_CLI_JUDGE_SUPPRESS_H

#include "cli/judge/finding.h"

struct suppressions {
	struct suppression *rules;
	size_t count;
};

/*
 * Adds the rules in a file's contents. The result is NULL, or a message to free
 * that says which line is wrong and why.
 */
char *suppressions_parse(struct suppressions *suppressions, const char *data,
			 size_t size);
/* Anything wrong with the file ends the command. */
void suppressions_load(struct suppressions *suppressions, const char *path);
bool suppressions_match(const struct suppressions *suppressions,
			const struct finding *finding);
void suppressions_clear(struct suppressions *suppressions);

#endif
