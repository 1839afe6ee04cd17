/* SPDX-License-Identifier: MIT */
/* The suppressions of a run, and what each of them silenced. */
#ifndef GEMGL_CLI_SUPPRESS_SUPPRESS_H
#define GEMGL_CLI_SUPPRESS_SUPPRESS_H

#include "cli/suppress/index.h"

struct suppression {
	struct rule rule;
	const char *file; /* As the user named it. */
	size_t line;
	bool matched;
	/* What counts against its limit, if it has one, over all processes. */
	struct usage charged;
	void *findings; /* A tree, which owns them. */
	struct finding_list silenced; /* The same, as they came. */
	const struct finding *largest;
};

/* All zero is empty. */
struct suppressions {
	struct suppression *items;
	size_t count;
	bool use_labels;
	bool keeps_findings; /* Also those of the lines that have no limit. */
	struct rule_index index;
	char **paths; /* Of the files that were loaded, resolved. */
	size_t path_count;
	void *origins; /* A tree. See suppressions_note_leak(). */
};

/*
 * Adds the rules in the @text of a @file, whose name must last. The result is
 * NULL, or a message to free that says which line is wrong and why.
 */
char *suppressions_parse(struct suppressions *suppressions, const char *file,
			 const char *text);
/* Anything wrong with the file ends the command. */
void suppressions_load(struct suppressions *suppressions, const char *path);
bool suppressions_came_from(const struct suppressions *suppressions,
			    const char *path);
void suppressions_clear(struct suppressions *suppressions);

/*
 * The line that silences a finding whose object has this @label, or NULL. Every
 * line that could have is marked as matched.
 */
struct suppression *suppressions_match(struct suppressions *suppressions,
				       const struct finding *finding,
				       const char *label);
/* Would any line silence it? This marks none. @suppressions may be NULL. */
bool suppressions_cover(struct suppressions *suppressions,
			const struct finding *finding);
/* Counts a finding against the limit of the line that silenced it. */
void suppression_charge(const struct suppressions *suppressions,
			struct suppression *suppression,
			const struct finding *finding);
/* @suppressions may be NULL. */
size_t suppressions_count_unused(const struct suppressions *suppressions);

/*
 * Growth belongs to a stack, whose objects may have many labels. It goes by those
 * that leaked, if any were noted: a label rule must match them all.
 */
void suppressions_note_leak(struct suppressions *suppressions,
			    const struct finding *leak);
/* The label to match @finding by, or NULL. */
const char *suppressions_label_of(const struct suppressions *suppressions,
				  const struct finding *finding);

#endif
