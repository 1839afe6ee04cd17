// SPDX-License-Identifier: MIT
#include "cli/suppress/suppress.h"

#include <iconv.h>
#include <string.h>
#include <strings.h>

#include "cli/suppress/pattern.h"
#include "cli/support/status.h"
#include "cli/support/support.h"

#define MAX_FILE_SIZE (16 << 20)
#define ANY_KIND (-1)

enum subject {
	SUBJECT_ANY_FRAME,
	SUBJECT_LABEL,
	SUBJECT_CHAIN,
	SUBJECTS,
};

static const char *const prefixes[SUBJECTS] = { "", "label=", "stack=" };

struct suppression {
	int kind;
	enum kind object;
	enum subject subject;
	char *pattern;
};

/* UTF-16, as Windows tools write it, shows in its mark or its zero bytes. */
static const char *wide_encoding(const char *data, size_t size)
{
	if (size < 2)
		return NULL;
	if (!memcmp(data, "\xff\xfe", 2) || (data[0] && !data[1]))
		return "UTF-16LE";
	if (!memcmp(data, "\xfe\xff", 2) || (!data[0] && data[1]))
		return "UTF-16BE";
	return NULL;
}

/* A string to free, or NULL if the data is not text. */
static char *decode(const char *data, size_t size)
{
	const char *encoding = wide_encoding(data, size);
	size_t room = 2 * size;
	char *text = xzalloc(room + 1), *end = text;
	bool valid = true;

	if (encoding) {
		iconv_t converter = iconv_open("UTF-8", encoding);

		valid = (intptr_t)converter != -1;
		if (valid) {
			valid = iconv(converter, (char **)&data, &size, &end,
				      &room) != (size_t)-1;
			iconv_close(converter);
		}
	} else {
		end = mempcpy(text, data, size);
	}
	if (valid && text + strlen(text) == end)
		return text;
	free(text);
	return NULL;
}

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

static char *parse_object(struct suppression *rule, const char *noun)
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

static void cut_comment(char *line)
{
	/* Elsewhere '#' is part of a name, as in "{lambda()#1}". */
	char *mark = strchr(line, '#');

	while (mark && mark != line && mark[-1] != ' ' && mark[-1] != '\t')
		mark = strchr(mark + 1, '#');
	if (mark)
		*mark = 0;
}

static char *parse_line(struct suppressions *suppressions, char *line)
{
	struct suppression rule = { .kind = ANY_KIND, .object = NO_OBJECT };
	char *pattern, *kind, *problem;
	enum finding_kind named;

	line = trim(line);
	cut_comment(line);
	if (!*line)
		return NULL;
	pattern = strchr(line, ':');
	if (!pattern)
		return xasprintf(
			"expected KIND:PATTERN, such as leak:load_mesh, not '%s'",
			line);
	*pattern = 0;
	pattern = trim(pattern + 1);
	kind = trim(strsep(&line, "/"));
	if (line && (problem = parse_object(&rule, trim(line))))
		return problem;

	if (finding_kind_named(kind, &named))
		rule.kind = named;
	else if (strcmp(kind, "*") != 0)
		return explain_kind(kind);
	for (enum subject subject = 0; subject < SUBJECTS; subject++)
		if (!strncasecmp(pattern, prefixes[subject],
				 strlen(prefixes[subject])))
			rule.subject = subject;
	pattern = trim(pattern + strlen(prefixes[rule.subject]));
	if (!*pattern)
		return xstrdup("the pattern is missing; * matches everything");

	rule.pattern = xstrdup(pattern);
	*ARRAY_ADD(suppressions->rules, suppressions->count) = rule;
	return NULL;
}

char *suppressions_parse(struct suppressions *suppressions, const char *data,
			 size_t size)
{
	char *text = decode(data, size), *message = NULL;
	char *line = text;

	if (!text)
		return xstrdup("not a text file; save it as UTF-8");
	for (size_t number = 1; *line && !message; number++) {
		char *end = line + strcspn(line, "\r\n");
		char *next = end + strspn(end, "\r"), *problem;

		/* A line ends in LF, CR LF, or CR alone. */
		if (*next == '\n')
			next++;
		else if (*end)
			next = end + 1;
		*end = 0;
		problem = parse_line(suppressions, line);
		if (problem)
			message = xasprintf("line %zu: %s", number, problem);
		free(problem);
		line = next;
	}
	free(text);
	return message;
}

void suppressions_load(struct suppressions *suppressions, const char *path)
{
	size_t size;
	char *data = read_file(path, MAX_FILE_SIZE, &size), *message;

	if (!data)
		die(EXIT_USAGE, "cannot read suppressions from %s: %m", path);
	if (size == MAX_FILE_SIZE)
		die(EXIT_USAGE, "%s: too large for a suppressions file", path);
	message = suppressions_parse(suppressions, data, size);
	*ARRAY_ADD(suppressions->files, suppressions->file_count) =
		(struct suppressions_file){ realpath(path, NULL),
					    decode(data, size) };
	free(data);
	if (message)
		die(EXIT_USAGE, "%s: %s", path, message);
}

static bool kind_matches(const struct suppression *rule,
			 const struct finding *finding)
{
	if (rule->object != NO_OBJECT && rule->object != finding->object)
		return false;
	/* Who silenced a leak before there was growth has silenced its cause. */
	if (rule->kind == FINDING_LEAK && rule->subject != SUBJECT_CHAIN &&
	    finding_details(finding, DETAILS_GROWTH)->growth.leaked)
		return true;
	return rule->kind == ANY_KIND || rule->kind == (int)finding->kind;
}

static bool rule_matches(const struct suppression *rule,
			 const struct finding *finding)
{
	const struct stack *stack = finding->stacks[finding_own_role(finding)];

	if (!kind_matches(rule, finding))
		return false;
	if (rule->subject == SUBJECT_LABEL)
		return finding->labels.count &&
		       pattern_matches(rule->pattern, finding->labels.items[0]);
	if (rule->subject == SUBJECT_CHAIN)
		return stack && pattern_matches_chain(rule->pattern, stack);
	for (size_t i = 0; stack && i < stack->depth; i++)
		if (pattern_matches_frame(rule->pattern, &stack->frames[i]))
			return true;
	return !strcmp(rule->pattern, "*");
}

bool suppressions_match(const struct suppressions *suppressions,
			const struct finding *finding)
{
	for (size_t i = 0; suppressions && i < suppressions->count; i++)
		if (rule_matches(&suppressions->rules[i], finding))
			return true;
	return false;
}

char *suppressions_rule_for(const struct finding *finding)
{
	const struct stack *stack = finding->stacks[finding_own_role(finding)];
	char *chain = stack && stack->depth ? pattern_chain_of(stack) : NULL;
	bool has_object = finding->object != NO_OBJECT;
	char *rule = xasprintf("%s%s%s:%s%s", finding_info(finding)->name,
			       has_object ? "/" : "",
			       has_object ? kinds[finding->object].noun : "",
			       chain ? prefixes[SUBJECT_CHAIN] : "*",
			       chain ? chain : "");

	free(chain);
	return rule;
}

bool suppressions_use_labels(const struct suppressions *suppressions)
{
	for (size_t i = 0; i < suppressions->count; i++)
		if (suppressions->rules[i].subject == SUBJECT_LABEL)
			return true;
	return false;
}

const char *suppressions_text_of(const struct suppressions *suppressions,
				 const char *path)
{
	char *resolved = realpath(path, NULL);
	const char *text = NULL;

	for (size_t i = 0; resolved && i < suppressions->file_count; i++)
		if (!compare_text(resolved, suppressions->files[i].path))
			text = suppressions->files[i].text;
	free(resolved);
	return text;
}

void suppressions_clear(struct suppressions *suppressions)
{
	for (size_t i = 0; i < suppressions->count; i++)
		free(suppressions->rules[i].pattern);
	for (size_t i = 0; i < suppressions->file_count; i++) {
		free(suppressions->files[i].path);
		free(suppressions->files[i].text);
	}
	free(suppressions->files);
	free(suppressions->rules);
	*suppressions = (struct suppressions){};
}
