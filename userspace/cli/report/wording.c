// SPDX-License-Identifier: MIT
#include "cli/report/wording.h"

#include <inttypes.h>
#include <string.h>

const char *wording_subject(const struct report *report, uint64_t count)
{
	return noun_of_set(report->criteria.settings.kinds, count);
}

const char *wording_fate(const struct finding_list *findings)
{
	bool to_exit = false, to_scope = false;

	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = findings->items[i];

		if (!finding_is_one_off(finding))
			continue;
		to_exit |= finding->details.leak.left_to_exit;
		to_scope |= finding->details.leak.left_to_scope;
	}
	if (to_exit && to_scope)
		return "left to the end of their context or to the exit";
	return to_exit ? "left to the exit" :
			 "left to the end of their context";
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

/* A check of buffers alone looks for no warnings unless it is asked to. */
static char *warnings_left_out(const struct criteria *criteria)
{
	uint32_t set = finding_kinds_that_warn() & ~criteria->settings.warnings;
	char *list, *words;

	if (!set || !(criteria->reports_by_kind || criteria->strict ||
		      criteria->settings.warnings))
		return NULL;
	if (!criteria->settings.warnings)
		return xstrdup("warnings");
	list = finding_kinds_list(set);
	words = xasprintf("warnings of %s", list);
	free(list);
	return words;
}

static char *objects_left_out(const struct criteria *criteria)
{
	uint32_t set = KINDS_ALL & ~criteria->settings.kinds;

	if (!criteria->reports_by_kind)
		return xasprintf("textures and all other objects but buffers%s",
				 criteria->settings.growth ? "" :
							     ", and growth");
	return set ? wording_kinds(set) : NULL;
}

char *wording_not_checked(const struct report *report)
{
	const struct criteria *criteria = &report->criteria;
	char *objects = objects_left_out(criteria);
	char *warnings = warnings_left_out(criteria), *sentence = NULL;

	if (objects || warnings)
		sentence = xasprintf(
			"not looked at: %s%s%s%s", objects ?: "",
			objects && warnings ? "; " : "", warnings ?: "",
			criteria->reports_by_kind ? "" : "; use 'gemgl check'");
	free(objects);
	free(warnings);
	return sentence;
}

char *wording_advice(enum finding_kind kind, uint32_t objects)
{
	const struct kind_info *only =
		objects & KINDS_ALL && !(objects & (objects - 1)) ?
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
	return xstrdup(finding_kinds[kind].advice);
}

const char *wording_caption(const struct finding *finding,
			    const struct stack_role_info *stack)
{
	if (finding->kind != FINDING_DOUBLE_DELETE)
		return stack->caption;
	if (stack->role == STACK_DELETED)
		return "first deleted at";
	if (stack->role == STACK_OWNER)
		return "the one that leaked was created at";
	return stack->caption;
}

char *wording_message(const struct finding *finding)
{
	struct text_buffer message;

	finding_info(finding)->describe(buffer_open(&message), finding);
	return buffer_close(&message);
}

char *wording_amount(const struct finding *finding)
{
	struct text_buffer amount;

	describe_amount(buffer_open(&amount), finding);
	return buffer_close(&amount);
}

char *wording_comparison(const struct report *report)
{
	const struct comparison *sums = &report->comparison;
	struct text_buffer text;
	FILE *out;

	if (!sums->runs)
		return NULL;
	if (!sums->origins)
		return xstrdup(
			"nothing was left undefined, so there was nothing to poison");
	out = buffer_open(&text);
	fprintf(out,
		"poisoned %zu stack%s in %zu runs, and compared %zu frame%s, %zu read-back%s and the ending",
		sums->origins, plural(sums->origins), sums->runs, sums->frames,
		plural(sums->frames), sums->read_backs,
		plural(sums->read_backs));
	if (!sums->unsteady_pixels && !sums->missing_outputs &&
	    !sums->is_ending_unsteady)
		fputs("; nothing was left out", out);
	if (sums->unsteady_pixels)
		fprintf(out,
			"; left out %.3g%% of their pixels and bytes, which differ anyway",
			100 * (double)sums->unsteady_pixels /
				(double)sums->pixels);
	if (sums->missing_outputs)
		fprintf(out,
			"; left out %" PRIu64
			" more that not every run has, or had room for",
			sums->missing_outputs);
	if (sums->is_ending_unsteady)
		fputs("; left out the ending, which differs anyway", out);
	return buffer_close(&text);
}

/* So that it can be pasted into a shell. */
static void write_quoted(FILE *out, const char *word)
{
	if (*word && !strpbrk(word, " \t\n\"'\\$`*?[]{}()<>|&;#~!")) {
		fputs(word, out);
		return;
	}
	fputc('\'', out);
	for (; *word; word++)
		if (*word == '\'')
			fputs("'\\''", out);
		else
			fputc(*word, out);
	fputc('\'', out);
}

char *wording_process(const struct report *report, const char *name)
{
	struct text_buffer text;

	fputs(name, buffer_open(&text));
	for (size_t i = 0; i < report->process_count; i++) {
		char *const *word = report->processes[i].arguments;

		if (!*word || strcmp(report->processes[i].name, name) != 0)
			continue;
		while (*++word) {
			fputc(' ', text.out);
			write_quoted(text.out, *word);
		}
		break;
	}
	return buffer_close(&text);
}
