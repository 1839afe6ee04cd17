/* SPDX-License-Identifier: MIT */
/* Suppressions files: lines of KIND:PATTERN. See Documentation/checking.md. */
#ifndef GEMGL_CLI_SUPPRESS_SUPPRESS_H
#define GEMGL_CLI_SUPPRESS_SUPPRESS_H

#include "cli/data/kinds.h"

struct suppressions {
	struct suppression *rules;
	size_t count;
	struct suppressions_file {
		char *path, *text;
	} * files;
	size_t file_count;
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
bool suppressions_use_labels(const struct suppressions *suppressions);
/* A line that silences this finding and few others. The caller frees it. */
char *suppressions_rule_for(const struct finding *finding);
/* What that file said, as UTF-8, if it was loaded; otherwise NULL. */
const char *suppressions_text_of(const struct suppressions *suppressions,
				 const char *path);
void suppressions_clear(struct suppressions *suppressions);

#endif
