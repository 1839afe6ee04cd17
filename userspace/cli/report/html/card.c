// SPDX-License-Identifier: MIT
#include "cli/report/html/card.h"

#include <inttypes.h>

#include "cli/report/html/markup.h"
#include "cli/report/html/memory.h"
#include "cli/report/html/pictures.h"
#include "cli/report/outline.h"
#include "cli/report/shapes.h"
#include "cli/report/wording.h"

/* Lines of source on each side: of the finding's own stack, and of the others. */
#define OWN_MARGIN 3
#define OTHER_MARGIN 1
#define NAMES_UNFOLDED 4
#define MAX_NAMES 2000
#define MAX_SHORT_NAMES 20
#define MEMBERS_IN_FULL 12
#define MAX_MEMBERS 200
#define CALLERS_OF_A_MEMBER 2
#define LABELS_IN_A_MESSAGE 4
#define BUDGET_SITES 8
#define THUMBNAIL_BYTES (2 << 20)
#define DIFFERENCE_BYTES (16 << 20) /* Later findings go without theirs. */

static const char *severity_of(const struct finding *finding)
{
	bool is_excused = finding->kind == FINDING_CRASH &&
			  !finding->details.crash.follows_failure;

	return finding->is_warning || is_excused ? "warn" : "bad";
}

static void write_attributes(FILE *out, const char *class,
			     const struct group *group)
{
	fprintf(out,
		" class=\"finding %s is-%s\" data-kind=\"%s%s\" data-findings=\"%zu\"",
		class, severity_of(&group->sum),
		finding_info(&group->sum)->name,
		group->leak_count ? " leak" : "",
		group->members.count + group->leak_count);
}

static void write_headline(FILE *out, const struct finding *finding)
{
	fprintf(out, "<span class=\"tag %s\">%s%s</span> ",
		severity_of(finding), finding->is_warning ? "warning: " : "",
		finding_info(finding)->name);
	markup_owned(out, wording_message(finding));
}

static bool names_processes(const struct report *report)
{
	return report->process_count > 1 ||
	       (report->process_count &&
		report->processes[0].pid != (uint64_t)report->end.pid);
}

static void begin_name(FILE *out, size_t index, size_t count)
{
	if (index == NAMES_UNFOLDED - 1 && count > NAMES_UNFOLDED)
		fprintf(out, "<details><summary>and %zu more</summary>",
			count - index);
	fputs("<div>", out);
}

static void end_names(FILE *out, size_t count, bool has_more)
{
	if (has_more)
		fputs("<div class=\"soft\">and others, which the filter does not find</div>",
		      out);
	fputs(count > NAMES_UNFOLDED ? "</details></div>\n" : "</div>\n", out);
}

static void write_name(FILE *out, const char *class, const char *name)
{
	fprintf(out, "<span class=\"%s\">", class);
	markup_text(out, name);
	fputs("</span>", out);
}

static void write_process(FILE *out, const struct report *report,
			  const char *name)
{
	char *text = wording_process(report, name);

	write_name(out, "process", text);
	free(text);
}

static void write_spans(FILE *out, const struct finding *finding)
{
	const struct span_shares *spans = &finding->spans;
	size_t count = MIN(spans->count, MAX_NAMES);

	if (!count)
		return;
	fputs("<span>during</span><div class=\"names\">", out);
	for (size_t i = 0; i < count; i++) {
		begin_name(out, i, count);
		write_name(out, "span", spans->items[i].name);
		if (spans->items[i].count < finding->count)
			fprintf(out,
				" <span class=\"soft\">%" PRIu64 " of %" PRIu64
				"</span>",
				spans->items[i].count, finding->count);
		fputs("</div>", out);
	}
	end_names(out, count, count < spans->count);
}

static void write_processes(FILE *out, const struct report *report,
			    const struct text_set *processes)
{
	if (!names_processes(report) || !processes->count)
		return;
	fputs("<span>in</span><div class=\"names\">", out);
	for (size_t i = 0; i < processes->count; i++) {
		begin_name(out, i, processes->count);
		write_process(out, report, processes->items[i]);
		fputs("</div>", out);
	}
	end_names(out, processes->count, processes->has_more);
}

static void write_tests_briefly(FILE *out, const struct report *report,
				const struct finding *finding)
{
	for (size_t i = 0; i < MIN(finding->spans.count, MAX_SHORT_NAMES);
	     i++) {
		fputs(i ? ", " : ", during ", out);
		write_name(out, "span", finding->spans.items[i].name);
	}
	if (finding->spans.count > MAX_SHORT_NAMES)
		fputs(" <span class=\"more\">and more</span>", out);
	for (size_t i = 0;
	     names_processes(report) && i < finding->processes.count; i++) {
		fputs(i ? ", " : ", in ", out);
		write_process(out, report, finding->processes.items[i]);
	}
}

static void write_labels(FILE *out, const struct text_set *labels)
{
	if (labels->count <= LABELS_IN_A_MESSAGE)
		return;
	fputs("<span>labelled</span><div class=\"names\">", out);
	for (size_t i = 0; i < labels->count; i++)
		markup_owned(out, xasprintf("%s\"%s\"", i ? ", " : "",
					    labels->items[i]));
	fputs(labels->has_more ? " and more</div>\n" : "</div>\n", out);
}

/* A finding's further thumbnails leave half of the budget to others' first. */
static void write_thumbnails(FILE *out, struct cards *cards,
			     const struct looks *looks)
{
	size_t written = 0;

	if (!looks->likeness_count)
		return;
	fputs("<div class=\"thumbnails\">", out);
	for (size_t i = 0; i < looks->likeness_count; i++) {
		size_t limit = written ? THUMBNAIL_BYTES / 2 : THUMBNAIL_BYTES;
		size_t size = pictures_write_likeness(
			out, looks->likenesses[i],
			limit - MIN(limit, cards->thumbnail_bytes));

		cards->thumbnail_bytes += size;
		written += size > 0;
	}
	if (!written)
		fputs("<span class=\"soft\">The page is too full for this picture.</span>",
		      out);
	fputs("</div>\n", out);
}

/* Up to two of the user's frames, from where the members part. */
static void write_callers(FILE *out, const struct stack *whole, size_t from)
{
	const struct stack *stack = whole->essence;
	bool has_own = false;
	size_t shown = 0;

	from = from < stack->depth ? from : 0;
	for (size_t i = from; i < stack->depth; i++)
		has_own |= !frame_is_library(&stack->frames[i]);
	for (size_t i = from; i < stack->depth && shown < CALLERS_OF_A_MEMBER;
	     i++) {
		if (has_own && frame_is_library(&stack->frames[i]))
			continue;
		fputs(shown++ ? " &lt; " : "", out);
		markup_frame(out, &stack->frames[i]);
	}
}

static void write_member_line(FILE *out, struct cards *cards,
			      const struct report *report,
			      const struct finding *member, size_t common)
{
	const struct stack *own = member->stacks[finding_own_role(member)];
	char *looks = shapes_describe_objects(member);

	write_thumbnails(out, cards, &member->looks);
	markup_owned(out, finding_is_amount(member) ? wording_amount(member) :
						      wording_message(member));
	if (looks)
		markup_owned(out, xasprintf("; %s", looks));
	free(looks);
	fputs("<span class=\"soft\">", out);
	write_tests_briefly(out, report, member);
	fputs("</span><span class=\"frame\">", out);
	if (own)
		write_callers(out, own, common);
	fputs("</span>", out);
}

static void write_member(FILE *out, struct cards *cards,
			 const struct report *report,
			 const struct finding *member, size_t common)
{
	const struct stack *own = member->stacks[finding_own_role(member)];

	fputs("<div class=\"member\">", out);
	write_member_line(out, cards, report, member, common);
	if (own)
		source_write(out, &cards->sources, own, common, OTHER_MARGIN);
	fputs("<details><summary>its stacks</summary>", out);
	for (int i = 0; i < STACK_ROLES; i++) {
		if (!outline_news(member, stack_roles[i].role))
			continue;
		fprintf(out, "<p class=\"soft\">%s</p><div class=\"stack\">",
			wording_caption(member, &stack_roles[i]));
		markup_frames(out,
			      member->stacks[stack_roles[i].role]->essence);
		fputs("</div>", out);
	}
	fputs("</details></div>\n", out);
}

static void write_members(FILE *out, struct cards *cards,
			  const struct report *report,
			  const struct group *group)
{
	size_t count = group->members.count, common = group_common_depth(group);

	fprintf(out, "<span>through %zu stacks</span><div>", count);
	for (size_t i = 0; i < MIN(count, MEMBERS_IN_FULL); i++)
		write_member(out, cards, report, group->members.items[i],
			     common);
	for (size_t i = MEMBERS_IN_FULL; i < MIN(count, MAX_MEMBERS); i++) {
		fputs(i == MEMBERS_IN_FULL ?
			      "<div class=\"others\" tabindex=\"0\">" :
			      "",
		      out);
		fputs("<div class=\"member\">", out);
		write_member_line(out, cards, report, group->members.items[i],
				  common);
		fputs("</div>\n", out);
	}
	fputs(count > MEMBERS_IN_FULL ? "</div>" : "", out);
	if (count > MAX_MEMBERS)
		fprintf(out,
			"<p class=\"soft\">The JSON report lists %zu more.</p>",
			count - MAX_MEMBERS);
	fputs("</div>\n", out);
}

enum emphasis {
	AS_BACKGROUND,
	AS_SUBJECT,
	/* Objects are often made in a wrapper, which tells less than its caller. */
	AS_SUBJECT_WITH_CALLER,
};

static void write_place(FILE *out, struct cards *cards, const char *caption,
			const struct stack *stack, size_t depth,
			enum emphasis emphasis)
{
	bool is_background = emphasis == AS_BACKGROUND;
	size_t next;

	fprintf(out, "<span>%s</span><div%s>", caption,
		is_background ? " class=\"background\"" : "");
	next = source_write(out, &cards->sources, stack, 0,
			    is_background ? OTHER_MARGIN : OWN_MARGIN);
	if (emphasis == AS_SUBJECT_WITH_CALLER)
		source_write(out, &cards->sources, stack, next, OTHER_MARGIN);
	markup_stack(out, stack, depth,
		     is_background ? FOLDED_ROWS : OUTLINE_ROWS);
	fputs("</div>\n", out);
}

static void write_stacks(FILE *out, struct cards *cards,
			 const struct report *report, const struct group *group)
{
	const struct finding *first = group->members.items[0];
	bool is_single = group->members.count == 1;

	for (int i = 0; i < STACK_ROLES; i++) {
		enum stack_role role = stack_roles[i].role;
		size_t depth = outline_news(first, role);
		enum emphasis emphasis = AS_BACKGROUND;

		if (!depth)
			continue;
		if (role == finding_own_role(first)) {
			depth = group_common_depth(group) ?: depth;
			emphasis = is_single && finding_is_amount(first) ?
					   AS_SUBJECT_WITH_CALLER :
					   AS_SUBJECT;
		}
		write_place(out, cards, wording_caption(first, &stack_roles[i]),
			    first->stacks[role], depth, emphasis);
	}
	if (!is_single)
		write_members(out, cards, report, group);
}

static void write_holders(FILE *out, const struct finding *finding)
{
	const struct budget_details *budget =
		&finding_details(finding, DETAILS_BUDGET)->budget;

	if (!budget->site_count)
		return;
	fputs("<span>held by</span><div>", out);
	memory_write_sites(out, budget->sites, budget->site_count, BUDGET_SITES,
			   budget->peak);
	fputs("</div>\n", out);
}

static void write_link(FILE *out, struct cards *cards)
{
	cards->count++;
	fprintf(out,
		" id=\"finding-%zu\"><a class=\"link\" href=\"#finding-%zu\" aria-label=\"Link to this finding\"></a>",
		cards->count, cards->count);
}

static void write_advice(FILE *out, struct cards *cards,
			 const struct finding *finding)
{
	if (cards->advised & BIT(finding->kind) ||
	    !finding_takes_advice(finding))
		return;
	cards->advised |= BIT(finding->kind);
	fputs("<p class=\"advice soft\">", out);
	markup_owned(out, wording_advice(finding->kind, BIT(finding->object)));
	fputs("</p>\n", out);
}

size_t card_write(FILE *out, struct cards *cards, const struct report *report,
		  const struct group *group)
{
	const struct finding *sum = &group->sum;
	const struct finding *objects = group->leak_count ? &group->leaked :
							    sum;
	const struct difference *difference =
		finding_details(sum, DETAILS_MESSAGE)->message.difference;
	size_t before = cards->thumbnail_bytes + cards->difference_bytes;
	char *looks = shapes_describe_objects(objects);

	fputs("<article", out);
	write_attributes(out, "card", group);
	write_link(out, cards);
	fputs("<h3>", out);
	write_headline(out, sum);
	if (group->leak_count) {
		fputs("</h3><h3>", out);
		write_headline(out, &group->leaked);
	}
	fputs("</h3>\n", out);
	write_advice(out, cards, sum);
	fputs("<div class=\"facts\">", out);
	if (looks) {
		fprintf(out, "<span>%s</span><div class=\"looks\">",
			finding_is_amount(sum) && objects->count > 1 ?
				"objects" :
				"object");
		markup_owned(out, looks);
		fputs("</div>\n", out);
	}
	/* Several members show their own, but not the leaks of those that grow. */
	if (objects->looks.likeness_count &&
	    (group->members.count == 1 || group->leak_count)) {
		fputs("<span>contents</span>", out);
		write_thumbnails(out, cards, &objects->looks);
	}
	write_labels(out, &objects->labels);
	write_spans(out, objects);
	write_processes(out, report, &sum->processes);
	write_stacks(out, cards, report, group);
	write_holders(out, sum);
	fputs("</div>", out);
	if (difference && cards->difference_bytes < DIFFERENCE_BYTES)
		cards->difference_bytes +=
			pictures_write_difference(out, difference);
	fputs("</article>\n", out);
	return cards->thumbnail_bytes + cards->difference_bytes - before;
}

void card_write_short(FILE *out, const struct report *report,
		      const struct group *group)
{
	const struct finding *sum = &group->sum;
	const struct frame *place = finding_place(group->members.items[0]);
	char *looks = shapes_describe_objects(sum);

	fputs("<p", out);
	write_attributes(out, "brief", group);
	fputc('>', out);
	write_headline(out, sum);
	if (looks)
		markup_owned(out, xasprintf("; %s", looks));
	free(looks);
	if (place) {
		fputs(", at ", out);
		markup_frame(out, place);
	}
	write_tests_briefly(out, report, sum);
	fputs("</p>\n", out);
}

void card_write_point(FILE *out, struct cards *cards,
		      const struct failure_point *point)
{
	const char *outcome = outcomes[point->outcome].name;

	fprintf(out,
		"<article class=\"finding card is-bad\" data-kind=\"%s\" data-findings=\"1\"",
		outcome);
	write_link(out, cards);
	fprintf(out,
		"<h3><span class=\"tag bad\">%s</span> with allocation %" PRIu64
		" failed: %s for %s %s (%s)</h3>\n<div class=\"facts\">",
		outcome, point->ordinal, text_size(point->size).text,
		point->is_map ? "a map of a" : "the store of a",
		kinds[point->object].noun, report_ending(point->rerun).text);
	write_place(out, cards, "failed at", point->stack, SIZE_MAX,
		    AS_SUBJECT);
	fputs("</div></article>\n", out);
}
