/* SPDX-License-Identifier: MIT */
/* One line of a suppressions file. See Documentation/suppressions.md. */
#ifndef GEMGL_CLI_SUPPRESS_RULE_H
#define GEMGL_CLI_SUPPRESS_RULE_H

#include "cli/data/kinds.h"

#define ANY_KIND (-1)
#define NO_LIMIT UINT64_MAX
/* The chain of a finding that has no stack. */
#define NO_CHAIN "(none)"

enum subject {
	SUBJECT_ANY_FRAME,
	SUBJECT_LABEL,
	SUBJECT_CHAIN,
	SUBJECTS,
};

struct rule {
	int kind;
	enum kind object;
	enum subject subject;
	char *key; /* The line without its comment, spelled as we write it. */
	const char *pattern; /* The end of @key. */
	struct usage limit;
	/* Where the limits are in the line, if it has any. */
	size_t limits_from, limits_to;
};

/*
 * The result is NULL, or a message to free. @rule gets a key, to free, only if
 * the line is a valid rule.
 */
char *rule_parse(struct rule *rule, const char *line, size_t length);
/* The key of a rule that matches this finding and few others. To free. */
char *rule_key_for(const struct finding *finding);
void rule_write_limits(FILE *out, struct usage limit);

static inline bool rule_has_limit(const struct rule *rule)
{
	return rule->limit.objects != NO_LIMIT || rule->limit.bytes != NO_LIMIT;
}

static inline bool rule_allows(const struct rule *rule, struct usage amount)
{
	return amount.objects <= rule->limit.objects &&
	       amount.bytes <= rule->limit.bytes;
}

#endif
