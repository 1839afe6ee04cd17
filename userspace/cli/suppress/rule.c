// SPDX-License-Identifier: MIT
#include "cli/suppress/rule.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "cli/suppress/pattern.h"
#include "cli/support/support.h"
#include "util/size.h"

/* They are in the comment, so that versions without limits read the line too. */
#define COUNT_LIMIT "max-count"
#define BYTES_LIMIT "max-bytes"

static const char *const prefixes[SUBJECTS] = { "", "label=", "stack=" };

/* With the no-break space, and the byte-order mark that starts a file. */
static const char *const blanks[] = { " ",    "\t",	  "\f",
				      "\x1a", "\xc2\xa0", "\xef\xbb\xbf" };

static char *trim(char *text)
{
	char *end = text + strlen(text);
	bool changed = true;

	while (changed) {
		changed = false;
		for (size_t i = 0; i < ARRAY_SIZE(blanks); i++) {
			ptrdiff_t length = (ptrdiff_t)strlen(blanks[i]);

			if (end - text < length)
				continue;
			if (!memcmp(text, blanks[i], length))
				text += length;
			else if (!memcmp(end - length, blanks[i], length))
				end -= length;
			else
				continue;
			changed = true;
		}
	}
	*end = 0;
	return text;
}

static char *explain_kind(const char *kind)
{
	char *list = finding_kinds_list(BIT(FINDING_KINDS) - 1);
	char *message = xasprintf("'%s' is no kind of finding; use %s or *",
				  kind, list);

	free(list);
	return message;
}

static char *parse_object(struct rule *rule, const char *noun)
{
	struct text_buffer message;

	for (rule->object = 0; rule->object < KIND_COUNT; rule->object++)
		if (!strcasecmp(noun, kinds[rule->object].noun) ||
		    !strcasecmp(noun, kinds[rule->object].plural))
			return NULL;
	fprintf(buffer_open(&message), "'%s' is no kind of object; use", noun);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		fprintf(message.out, "%s %s", kind ? "," : "",
			kinds[kind].noun);
	return buffer_close(&message);
}

/* Gives the comment, or NULL. */
static char *cut_comment(char *line)
{
	/* Elsewhere '#' is part of a name, as in "{lambda()#1}". */
	char *mark = strchr(line, '#');

	while (mark && mark != line && mark[-1] != ' ' && mark[-1] != '\t')
		mark = strchr(mark + 1, '#');
	if (mark)
		*mark++ = 0;
	return mark;
}

static size_t blank_length(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++)
		if (!strncmp(text, blanks[i], strlen(blanks[i])))
			return strlen(blanks[i]);
	return 0;
}

static const char *skip_blanks(const char *text)
{
	while (blank_length(text))
		text += blank_length(text);
	return text;
}

/* What follows "@name=" at the start of @text, or NULL. */
static const char *value_of(const char *text, const char *name)
{
	if (strncasecmp(text, name, strlen(name)) != 0)
		return NULL;
	text = skip_blanks(text + strlen(name));
	return *text == '=' ? skip_blanks(text + 1) : NULL;
}

static char *parse_limit(const char *word, bool is_size, uint64_t *limit)
{
	if (*word && !word[strspn(word, "0123456789")]) {
		*limit = strtoull(word, NULL, 10);
		return NULL;
	}
	if (!is_size)
		return xasprintf(COUNT_LIMIT " takes a whole number, not '%s'",
				 word);
	if (size_parse(word, limit))
		return NULL;
	return xasprintf(
		BYTES_LIMIT " takes a size such as 4096 or 2M, not '%s'", word);
}

/* They open the comment, whose rest is free text. */
static char *parse_limits(struct rule *rule, const char *line,
			  const char *comment)
{
	const char *at = skip_blanks(comment);
	char *problem = NULL;

	rule->limits_from = at - line;
	while (!problem) {
		const char *size = value_of(at, BYTES_LIMIT);
		const char *value = size ?: value_of(at, COUNT_LIMIT),
			   *end = value;
		char *word;

		if (!value)
			break;
		while (*end && !blank_length(end))
			end++;
		end -= end > value && strchr(",;", end[-1]);
		word = xasprintf("%.*s", (int)(end - value), value);
		problem = parse_limit(word, size,
				      size ? &rule->limit.bytes :
					     &rule->limit.objects);
		free(word);
		rule->limits_to = end - line;
		at = skip_blanks(end + strspn(end, ",;"));
	}
	return problem;
}

void rule_write_limits(FILE *out, struct usage limit)
{
	if (limit.objects != NO_LIMIT)
		fprintf(out, COUNT_LIMIT "=%" PRIu64 "%s", limit.objects,
			limit.bytes != NO_LIMIT ? " " : "");
	if (limit.bytes != NO_LIMIT)
		fprintf(out, BYTES_LIMIT "=%" PRIu64, limit.bytes);
}

static char *make_key(int kind, enum kind object, enum subject subject,
		      const char *pattern)
{
	return xasprintf("%s%s%s:%s%s",
			 kind == ANY_KIND ? "*" : finding_kinds[kind].name,
			 object == NO_OBJECT ? "" : "/",
			 object == NO_OBJECT ? "" : kinds[object].noun,
			 prefixes[subject], pattern);
}

static char *parse_copy(struct rule *rule, char *copy)
{
	char *line = trim(copy), *comment = cut_comment(line);
	char *pattern = strchr(line, ':'), *kind, *problem;
	enum finding_kind named;

	if (!*line)
		return NULL;
	if (!pattern)
		return xasprintf(
			"expected KIND:PATTERN, such as leak:load_mesh, not '%s'",
			line);
	*pattern = 0;
	pattern = trim(pattern + 1);
	kind = trim(strsep(&line, "/"));
	if (line && (problem = parse_object(rule, trim(line))))
		return problem;

	if (finding_kind_named(kind, &named))
		rule->kind = named;
	else if (strcmp(kind, "*") != 0)
		return explain_kind(kind);
	for (enum subject subject = 0; subject < SUBJECTS; subject++)
		if (!strncasecmp(pattern, prefixes[subject],
				 strlen(prefixes[subject])))
			rule->subject = subject;
	pattern = trim(pattern + strlen(prefixes[rule->subject]));
	if (!*pattern)
		return xstrdup("the pattern is missing; * matches everything");
	if (comment && (problem = parse_limits(rule, copy, comment)))
		return problem;

	rule->key = make_key(rule->kind, rule->object, rule->subject, pattern);
	rule->pattern = rule->key + strlen(rule->key) - strlen(pattern);
	return NULL;
}

char *rule_parse(struct rule *rule, const char *line, size_t length)
{
	char *copy = memcpy(xzalloc(length + 1), line, length), *problem;

	*rule = (struct rule){ .kind = ANY_KIND,
			       .object = NO_OBJECT,
			       .limit = { NO_LIMIT, NO_LIMIT } };
	problem = parse_copy(rule, copy);
	free(copy);
	return problem;
}

char *rule_key_for(const struct finding *finding)
{
	const struct stack *stack = finding->stacks[finding_own_role(finding)];
	char *chain = stack && stack->essence->depth ? pattern_chain_of(stack) :
						       NULL;
	char *key = make_key(finding->kind, finding->object, SUBJECT_CHAIN,
			     chain ?: NO_CHAIN);

	free(chain);
	return key;
}
