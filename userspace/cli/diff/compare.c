// SPDX-License-Identifier: MIT
#include "cli/diff/compare.h"

#include <inttypes.h>

#include "cli/diff/match.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

#define CALLERS_SHOWN 3
#define TEXTS_SHOWN 4

struct delta {
	int64_t objects, bytes;
};

struct tally {
	size_t rose, fell, warnings_rose, not_compared;
	struct delta total; /* Of a snapshot. */
};

static struct delta delta_of(const struct change *change)
{
	struct usage before = change->before ? change->before->amount :
					       (struct usage){};
	struct usage after = change->after ? change->after->amount :
					     (struct usage){};

	return (struct delta){ (int64_t)(after.objects - before.objects),
			       (int64_t)(after.bytes - before.bytes) };
}

static bool is_rise(struct delta delta)
{
	return delta.objects > 0 || delta.bytes > 0;
}

static const struct entry *latest(const struct change *change)
{
	return change->after ?: change->before;
}

/* Rises first, and in them as in a report: misuse, then the largest. */
static int by_importance(const void *left, const void *right)
{
	const struct entry *a = latest(left), *b = latest(right);
	struct delta first = delta_of(left), second = delta_of(right);
	int order = COMPARE(is_rise(second), is_rise(first));

	order = order ?: COMPARE(a->is_warning, b->is_warning);
	order = order ?: COMPARE(a->counts_objects, b->counts_objects);
	order = order ?: COMPARE(imaxabs(second.bytes), imaxabs(first.bytes));
	order = order ?:
			COMPARE(imaxabs(second.objects),
				imaxabs(first.objects));
	return order ?: entry_compare(a, b);
}

static void write_bytes(FILE *out, int64_t bytes)
{
	fprintf(out, "%c%s", bytes < 0 ? '-' : '+',
		text_size(imaxabs(bytes)).text);
}

/* "+37 buffers, +2.3 KiB". */
static char *describe_delta(const struct entry *entry, struct delta delta)
{
	struct text_buffer text;
	FILE *out = buffer_open(&text);
	uint64_t count = imaxabs(delta.objects);

	if (count && entry->counts_objects)
		fprintf(out, "%+" PRId64 " %s", delta.objects,
			entry_noun(entry, count));
	else if (count)
		fprintf(out, "%+" PRId64 " time%s", delta.objects,
			plural(count));
	if (delta.bytes) {
		fputs(count ? ", " : "", out);
		write_bytes(out, delta.bytes);
	}
	if (!count)
		fprintf(out, " of %s", entry_noun(entry, 0));
	if (entry->command)
		fprintf(out, " in %s", entry->command);
	return buffer_close(&text);
}

/* Those that @other lacks, or all if it lacks none. */
static void write_texts(const struct terminal *terminal, const char *caption,
			const char *quote, const struct text_set *texts,
			const struct text_set *other)
{
	size_t news = 0, shown = 0;

	for (size_t i = 0; i < texts->count; i++)
		news += !text_set_has(other, texts->items[i]);
	for (size_t i = 0; i < texts->count; i++) {
		if (news && text_set_has(other, texts->items[i]))
			continue;
		if (shown == TEXTS_SHOWN && !terminal->verbose) {
			fputs(" and more", terminal->out);
			return;
		}
		terminal_put_owned(terminal, STYLE_PLAIN,
				   xasprintf("%s%s%s%s",
					     shown++ ? ", " : caption, quote,
					     texts->items[i], quote));
	}
}

/* What tells the objects that came, or went, from the others of their stack. */
static void write_particulars(const struct terminal *terminal,
			      const struct change *change)
{
	static const struct entry none;
	bool rose = is_rise(delta_of(change));
	const struct entry *more = (rose ? change->after : change->before) ?:
					   &none;
	const struct entry *fewer = (rose ? change->before : change->after) ?:
					    &none;

	write_texts(terminal, "; ", "", &more->shapes, &fewer->shapes);
	write_texts(terminal, "; labelled ", "\"", &more->labels,
		    &fewer->labels);
	write_texts(terminal, "; during ", "", &more->spans, &fewer->spans);
	if (rose && more->deleted > fewer->deleted)
		fprintf(terminal->out, "; %" PRIu64 " deleted but still held",
			more->deleted - fewer->deleted);
}

static void write_change(const struct terminal *terminal,
			 const struct change *change)
{
	const struct entry *entry = latest(change);
	struct delta delta = delta_of(change);
	enum style bad = entry->is_warning ? STYLE_WARNING : STYLE_BAD;

	if (entry->kind)
		terminal_put_owned(
			terminal, STYLE_PLAIN,
			xasprintf("%s%s%s: ",
				  entry->is_warning ? "warning: " : "",
				  entry->kind,
				  entry->is_rerun ?
					  " after a failed allocation" :
					  ""));
	terminal_put_owned(terminal, is_rise(delta) ? bad : STYLE_GOOD,
			   describe_delta(entry, delta));
	if (entry->stack->depth) {
		fputs(" at ", terminal->out);
		terminal_put_callers(terminal, entry->stack, 0,
				     terminal->verbose ? 1 : CALLERS_SHOWN);
	}
	write_particulars(terminal, change);
	fputc('\n', terminal->out);
	if (terminal->verbose && entry->stack->depth)
		terminal_put_stack(terminal,
				   entry->counts_objects ? "created at" : "at",
				   entry->stack, SIZE_MAX);
}

static void write_line(const struct terminal *terminal, char *text)
{
	fputs("gemgl: ", terminal->out);
	terminal_put_owned(terminal, STYLE_PLAIN, text);
	fputc('\n', terminal->out);
}

/* What one run did not look for is neither new nor fixed. True if it is such. */
static bool note_overlooked(struct text_set *subjects,
			    const struct saved *saved,
			    const struct entry *partner,
			    const struct entry *entry)
{
	const char *subject = partner ? NULL : saved_overlooks(saved, entry);

	text_set_add(subjects, subject);
	return subject;
}

static void write_gaps(const struct terminal *terminal,
		       const struct saved *saved,
		       const struct text_set *overlooked)
{
	for (size_t i = 0; i < overlooked->count; i++)
		write_line(
			terminal,
			xasprintf("not compared: %s, which %s did not look at",
				  overlooked->items[i], saved->path));
	for (size_t i = 0; i < saved->gaps.count; i++)
		write_line(terminal, xasprintf("in %s: %s", saved->path,
					       saved->gaps.items[i]));
	if (!saved->is_complete)
		write_line(terminal,
			   xasprintf("%s is incomplete", saved->path));
}

static void write_figures(const struct terminal *terminal,
			  const struct saved *before, const struct saved *after)
{
	uint64_t low = MIN(before->peak_bytes, after->peak_bytes);
	uint64_t high = MAX(before->peak_bytes, after->peak_bytes);

	if (low != high)
		write_line(terminal,
			   xasprintf("the peak %s by %s, to %s",
				     after->peak_bytes == high ? "rose" :
								 "fell",
				     text_size(high - low).text,
				     text_size(after->peak_bytes).text));
	if (before->silenced != after->silenced)
		write_line(
			terminal,
			xasprintf(
				"what suppressions and --leaks left out went from %" PRIu64
				" to %" PRIu64,
				before->silenced, after->silenced));
}

static void write_summary(const struct terminal *terminal,
			  const struct saved *after, const struct tally *tally,
			  bool is_whole)
{
	FILE *out = terminal->out;

	fputs("gemgl: ", out);
	terminal_put(terminal, STYLE_PLAIN, after->path);
	if (tally->rose)
		terminal_put(terminal, STYLE_BAD, " is worse");
	else if (is_whole)
		terminal_put(terminal, STYLE_GOOD, " is no worse");
	else
		terminal_put(terminal, STYLE_WARNING,
			     " is no worse in what was compared");
	if (tally->rose || tally->fell)
		fprintf(out, ": %zu stack%s rose and %zu fell", tally->rose,
			plural(tally->rose), tally->fell);
	else if (!tally->warnings_rose)
		fputs(": nothing changed", out);
	if (tally->warnings_rose)
		fprintf(out, "; %zu warning%s rose, which --strict counts",
			tally->warnings_rose, plural(tally->warnings_rose));
	if (after->is_snapshot && (tally->rose || tally->fell)) {
		fprintf(out, "; %+" PRId64 " object%s and ",
			tally->total.objects,
			plural(imaxabs(tally->total.objects)));
		write_bytes(out, tally->total.bytes);
		fputs(" in all", out);
	}
	fputc('\n', out);
}

static void count_change(struct tally *tally, const struct change *change,
			 bool is_strict)
{
	struct delta delta = delta_of(change);

	if (!is_rise(delta))
		tally->fell++;
	else if (latest(change)->is_warning && !is_strict)
		tally->warnings_rose++;
	else
		tally->rose++;
	tally->total.objects += delta.objects;
	tally->total.bytes += delta.bytes;
}

enum diff_result compare_saved(const struct saved *before,
			       const struct saved *after, bool is_strict,
			       const struct terminal *terminal)
{
	struct changes changes = match_entries(before, after);
	struct text_set not_before = {}, not_after = {};
	struct tally tally = {};
	bool is_whole;

	ARRAY_SORT(changes.items, changes.count, by_importance);
	for (size_t i = 0; i < changes.count; i++) {
		const struct change *change = &changes.items[i];
		struct delta delta = delta_of(change);

		if (note_overlooked(&not_before, before, change->before,
				    change->after) ||
		    note_overlooked(&not_after, after, change->after,
				    change->before)) {
			tally.not_compared++;
		} else if (delta.objects || delta.bytes) {
			count_change(&tally, change, is_strict);
			write_change(terminal, change);
		}
	}
	is_whole = !tally.not_compared && after->is_complete &&
		   !after->gaps.count;
	write_figures(terminal, before, after);
	write_gaps(terminal, before, &not_before);
	write_gaps(terminal, after, &not_after);
	write_summary(terminal, after, &tally, is_whole);
	text_set_clear(&not_before);
	text_set_clear(&not_after);
	free(changes.items);

	if (tally.rose)
		return DIFF_WORSE;
	return (is_strict ? is_whole : after->is_complete) ? DIFF_NO_WORSE :
							     DIFF_TROUBLE;
}
