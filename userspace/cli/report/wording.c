// SPDX-License-Identifier: MIT
#include "cli/report/wording.h"

#include <inttypes.h>
#include <string.h>

#define MAX_LISTED 4

const char *wording_noun(enum kind kind, uint64_t count)
{
	return count == 1 ? kinds[kind].noun : kinds[kind].plural;
}

static const char *noun_of_set(uint32_t set, uint64_t count)
{
	if (set && !(set & (set - 1)))
		return wording_noun(__builtin_ctz(set), count);
	return count == 1 ? "object" : "objects";
}

const char *wording_subject(const struct report *report, uint64_t count)
{
	return noun_of_set(report->criteria.kinds, count);
}

static const char *article(enum kind kind)
{
	return strchr("AE", *kinds[kind].noun) ? "an" : "a";
}

char *wording_kinds(uint32_t set)
{
	struct text_buffer list;
	FILE *out = buffer_open(&list);

	for (const char *before = ""; set; set &= set - 1) {
		uint32_t rest = set & (set - 1);

		fprintf(out, "%s%s", before, kinds[__builtin_ctz(set)].plural);
		before = rest & (rest - 1) ? ", " : " and ";
	}
	return buffer_close(&list);
}

char *wording_not_checked(const struct report *report)
{
	const struct criteria *criteria = &report->criteria;
	char *list, *sentence;

	if (!criteria->wide)
		return xasprintf(
			"not looked at: textures and all other objects but buffers%s; use 'gemgl check'",
			criteria->growth ? "" : ", and growth");
	if (criteria->kinds == KINDS_ALL)
		return NULL;
	list = wording_kinds(KINDS_ALL & ~criteria->kinds);
	sentence = xasprintf("not looked at: %s", list);
	free(list);
	return sentence;
}

char *wording_advice(enum finding_kind kind, uint32_t objects)
{
	static const char *const advice[FINDING_KINDS] = {
		[FINDING_CRASH] =
			"Check glGetError after an allocation, and a map's result for NULL.",
		[FINDING_USE_AFTER_UNMAP] =
			"A map pointer ends with the unmap, the delete or a new store. Map the buffer again.",
		[FINDING_OVERRUN] =
			"Compare the size given to glBufferData with the bytes that go through the pointer.",
		[FINDING_DOUBLE_DELETE] =
			"Where names are reused, this deletes another object. Set the name to 0 after the first delete.",
		[FINDING_UNKNOWN_DELETE] =
			"This frees nothing. Check which glDelete* the name needs, and which context is current.",
		[FINDING_BIND_DELETED] =
			"This makes a new, empty object, or is an error. The old contents are gone.",
		[FINDING_NO_CONTEXT] =
			"The call did nothing. Make it on a thread whose context is current, before that is destroyed.",
		[FINDING_GROWTH] =
			"Delete each object when its use ends, or reuse one. A cache needs a limit.",
		[FINDING_LEAK] =
			"Delete each object while a context that has it is still current.",
		[FINDING_HELD] =
			"The memory stays until the holder lets go. Delete the holder too, or detach the object.",
	};
	const struct kind_info *only = objects && !(objects & (objects - 1)) ?
					       &kinds[__builtin_ctz(objects)] :
					       NULL;
	static const char *const moments[] = {
		[SCOPE_GROUP] =
			"while a context of the share group is still current",
		[SCOPE_CONTEXT] =
			"while the context that made them is still current",
		[SCOPE_DISPLAY] = "for each one",
	};

	if (kind == FINDING_LEAK && only)
		return xasprintf("Call %s %s.", only->deleter,
				 moments[only->scope]);
	return xstrdup(advice[kind]);
}

const char *wording_caption(const struct finding *finding, enum stack_role role)
{
	static const char *const captions[STACK_ROLES] = {
		[STACK_AT] = "at",
		[STACK_UNMAPPED] = "unmapped at",
		[STACK_DELETED] = "deleted at",
		[STACK_MAPPED] = "mapped at",
		[STACK_CREATED] = "created at",
		[STACK_ALLOCATED] = "store allocated at",
		[STACK_HELD] = "what is held was created at",
		[STACK_OWNER] = "likely owner created at",
		[STACK_OWNER_CONTEXT] = "its context created at",
	};

	if (role == STACK_DELETED && finding->kind == FINDING_DOUBLE_DELETE)
		return "first deleted at";
	if (role == STACK_OWNER && finding->kind == FINDING_DOUBLE_DELETE)
		return "the one that leaked was created at";
	return captions[role];
}

static void write_list(FILE *out, const struct text_set *set, const char *quote)
{
	for (size_t i = 0; i < set->count && i < MAX_LISTED; i++)
		fprintf(out, "%s%s%s%s", i ? ", " : "", quote, set->items[i],
			quote);
	if (set->count > MAX_LISTED)
		fputs(" and more", out);
}

static void write_labels(FILE *out, const struct finding *finding)
{
	if (!finding->labels.count)
		return;
	fputs("; labelled ", out);
	write_list(out, &finding->labels, "\"");
}

static void write_name(FILE *out, const struct finding *finding)
{
	fprintf(out,
		kinds[finding->object].named_by_pointer ? "0x%" PRIx64 :
							  "%" PRIu64,
		finding->name);
}

static void write_object(FILE *out, const struct finding *finding)
{
	fprintf(out, "%s ", kinds[finding->object].noun);
	write_name(out, finding);
	if (finding->labels.count && finding->count == 1)
		fprintf(out, " \"%s\"", finding->labels.items[0]);
}

static void write_count(FILE *out, const struct finding *finding)
{
	fprintf(out, "%" PRIu64 " %s", finding->count,
		wording_noun(finding->object, finding->count));
	if (finding->bytes || finding->object == KIND_BUFFER)
		fprintf(out, ", %" PRIu64 " byte%s", finding->bytes,
			plural(finding->bytes));
	if (finding->bytes >= 1024)
		fprintf(out, " (%s)", text_size(finding->bytes).text);
}

static void write_holdings(FILE *out, const struct finding *finding)
{
	const struct usage *holds = &finding->holds;

	if (!holds->objects)
		return;
	fprintf(out, ", holding %" PRIu64 " deleted %s", holds->objects,
		noun_of_set(finding->held_kinds, holds->objects));
	if (holds->bytes)
		fprintf(out, " of %s", text_size(holds->bytes).text);
}

static void write_leak(FILE *out, const struct finding *finding)
{
	write_count(out, finding);
	if (finding->kind == FINDING_HELD)
		fputs(", deleted but still held", out);
	else if (kinds[finding->object].scope == SCOPE_DISPLAY)
		fputs(", never destroyed", out);
	else
		fputs(", never deleted", out);
	if (finding->holders.count)
		fputs(" by ", out);
	write_list(out, &finding->holders, "");
	write_holdings(out, finding);
}

static void write_growth(FILE *out, const struct finding *finding)
{
	double objects = finding->objects_rate,
	       bytes = MIN(finding->bytes_rate, 1e18);
	struct short_text number;

	snprintf(number.text, sizeof(number.text),
		 objects < 100 ? "%.2g" : "%.0f", objects);
	if (objects >= 99.5 && objects < 100)
		number = (struct short_text){ "100" };
	if (objects > 0)
		fprintf(out, "%s %s%s", number.text,
			wording_noun(finding->object,
				     !strcmp(number.text, "1")),
			bytes >= 1 ? " and " : "");
	if (bytes >= 1 || objects <= 0)
		fputs(text_size((uint64_t)(bytes + 0.5)).text, out);
	fprintf(out, " more per %s, up to %" PRIu64 " %s",
		finding->axis == AXIS_FRAMES ? "frame" : "second",
		finding->count, wording_noun(finding->object, finding->count));
	if (finding->bytes)
		fprintf(out, " of %s", text_size(finding->bytes).text);
}

static void write_access(FILE *out, const struct finding *finding)
{
	static const char *const verbs[ACCESSES] = { "access", "read", "write",
						     "write" };

	fputs(verbs[finding->access], out);
	if (finding->kind == FINDING_USE_AFTER_UNMAP)
		fputs(" through a map pointer of ", out);
	else if (finding->offset < 0)
		fputs(" before the start of ", out);
	else
		fputs(" past the end of ", out);
	write_object(out, finding);
	if (finding->kind == FINDING_USE_AFTER_UNMAP && finding->command)
		fprintf(out, " after %s", finding->command);
	fprintf(out, ", at offset %" PRId64 " of %" PRIu64 " byte%s",
		finding->offset, finding->size, plural(finding->size));
	if (finding->access == ACCESS_CANARY)
		fprintf(out, ", noticed at %s",
			finding->command ? finding->command : "exit");
}

static void write_other_kinds(FILE *out, const struct finding *finding)
{
	const char *before = "; the name is a live";
	enum kind other = __builtin_ctz(finding->meant_kinds | BIT(KIND_COUNT));

	if (finding->kind == FINDING_DOUBLE_DELETE &&
	    finding->owner == OWNER_OTHER_KIND && other < KIND_COUNT) {
		fprintf(out,
			"; %s %s of that name leaked, by chance or for want of %s",
			article(other), kinds[other].noun,
			kinds[other].deleter);
		return;
	}
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (!(finding->meant_kinds & BIT(kind)))
			continue;
		fprintf(out, "%s %s (did you mean %s?)", before,
			kinds[kind].noun, kinds[kind].deleter);
		before = " and";
	}
}

static void write_other_scope(FILE *out, const struct finding *finding)
{
	static const char *const scopes[] = { [SCOPE_GROUP] = "share group",
					      [SCOPE_CONTEXT] = "context",
					      [SCOPE_DISPLAY] = "display" };
	const struct kind_info *kind = &kinds[finding->object];

	if (finding->owner != OWNER_ELSEWHERE && finding->owner != OWNER_GONE)
		return;
	fprintf(out, "; %s may have been meant for ",
		finding->kind == FINDING_DOUBLE_DELETE ?
			"this or the first delete" :
			"it");
	if (finding->owner == OWNER_GONE)
		fprintf(out, "a %s that is gone, with its %s ",
			kind->scope == SCOPE_DISPLAY ? "display" : "context",
			kind->noun);
	else
		fprintf(out, "another %s, %s %s ", scopes[kind->scope],
			finding->owner_leaked ? "whose" : "which has",
			kind->noun);
	write_name(out, finding);
	if (finding->owner == OWNER_GONE || kind->scope == SCOPE_DISPLAY)
		return;
	fprintf(out, "%s (was the wrong context current?)",
		finding->owner_leaked ? " leaked" : "");
}

static void write_misuse(FILE *out, const struct finding *finding)
{
	switch (finding->kind) {
	case FINDING_CRASH:
		fputs(text_signal(finding->signal).text, out);
		fputs(finding->follows_failure ?
			      " after the allocation that was made to fail" :
			      ", which is not counted as a finding",
		      out);
		break;
	case FINDING_DOUBLE_DELETE:
		fputs("second delete of ", out);
		write_object(out, finding);
		if (!finding->stacks[STACK_DELETED])
			fputs(", too long after the first to show that", out);
		break;
	case FINDING_UNKNOWN_DELETE:
		/* Several functions destroy a context or a surface. */
		fprintf(out, "%s of ",
			strchr(kinds[finding->object].deleter, ' ') ?
				"destruction" :
				kinds[finding->object].deleter);
		write_name(out, finding);
		fprintf(out, ", which is not %s %s%s", article(finding->object),
			kinds[finding->object].noun,
			finding->owner > OWNER_OTHER_KIND ? " here" : "");
		break;
	case FINDING_BIND_DELETED:
		fputs("bind or use of deleted ", out);
		write_object(out, finding);
		break;
	case FINDING_NO_CONTEXT:
		fprintf(out, "%s called with no current context",
			finding->command ? finding->command : "GL");
		break;
	default:
		write_access(out, finding);
	}
	write_other_scope(out, finding);
	write_other_kinds(out, finding);
	if (finding->count > 1) {
		fprintf(out, " (%" PRIu64 " times)", finding->count);
		write_labels(out, finding);
	}
}

char *wording_message(const struct finding *finding)
{
	struct text_buffer message;
	FILE *out = buffer_open(&message);

	if (finding->kind == FINDING_GROWTH)
		write_growth(out, finding);
	else if (finding_is_leak(finding))
		write_leak(out, finding);
	else
		write_misuse(out, finding);
	if (finding_is_amount(finding))
		write_labels(out, finding);
	return buffer_close(&message);
}

char *wording_amount(const struct finding *finding)
{
	struct text_buffer amount;
	FILE *out = buffer_open(&amount);

	(finding->kind == FINDING_GROWTH ? write_growth : write_count)(out,
								       finding);
	write_holdings(out, finding);
	write_labels(out, finding);
	return buffer_close(&amount);
}
