// SPDX-License-Identifier: MIT
#include "cli/growth/lines.h"

#include "cli/growth/sum.h"

/* Among more climbers than this, some look regular by chance. */
#define FEW_CLIMBERS 16

/* What the sites of a range have in common. Each level splits the one before. */
enum level {
	LEVEL_KIND,
	LEVEL_LINE,
	LEVEL_CALLER, /* The line may be in a helper that everything calls. */
	LEVEL_STACK,
};

struct member {
	const struct ledger_site *site;
	const struct stack *stack;
	size_t line; /* The index of the frame that counts as creating. */
	struct usage gain;
	bool is_warned_of;
};

struct range {
	struct member *first, *end;
};

struct search {
	struct reader *reader;
	enum axis axis;
	enum kind kind;
	void (*add)(struct report *report, struct finding *growth);
};

static const struct frame *frame_of(const struct member *member, size_t outward)
{
	size_t at = member->line + outward;

	return at < member->stack->depth ? &member->stack->frames[at] : NULL;
}

static int compare_at(const struct member *a, const struct member *b,
		      enum level level)
{
	for (size_t i = 0; level == LEVEL_STACK || i < (size_t)level; i++) {
		const struct frame *here = frame_of(a, i),
				   *there = frame_of(b, i);
		int order = here && there ? frame_compare(here, there) :
					    COMPARE(!here, !there);

		if (order || !here)
			return order;
	}
	return 0;
}

static int by_frames(const void *left, const void *right)
{
	return compare_at(left, right, LEVEL_STACK);
}

/* Moves @part on to the next of the range's parts. It begins as zero. */
static bool next_part(struct range range, enum level level, struct range *part)
{
	part->first = part->end = part->end ?: range.first;
	while (part->end < range.end &&
	       !compare_at(part->first, part->end, level))
		part->end++;
	return part->first < range.end;
}

static struct sum add_up(const struct search *search, struct range range)
{
	struct sum sum = { .reader = search->reader, .axis = search->axis };

	for (const struct member *each = range.first; each < range.end; each++)
		if (!each->is_warned_of)
			sum_add(&sum, each->site);
	return sum;
}

static uint64_t share_of(const struct member *member,
			 const struct growth *growth)
{
	if (member->is_warned_of)
		return 0;
	return growth->objects > 0 ? member->gain.objects : member->gain.bytes;
}

/* Of all the parts, the one that has most of the growth. */
static struct range largest_part(struct range range, enum level level,
				 const struct growth *growth)
{
	struct range part = {}, largest = range;
	uint64_t most = 0;

	while (next_part(range, level, &part)) {
		uint64_t share = 0;

		for (const struct member *each = part.first; each < part.end;
		     each++)
			share += share_of(each, growth);
		if (share > most) {
			most = share;
			largest = part;
		}
	}
	return largest;
}

/* The frames that the rising stacks of one line have in common. */
static const struct stack *common_stack(struct range line,
					const struct growth *growth)
{
	const struct member *first = NULL;
	size_t inner = 0, outer = 0;

	for (const struct member *each = line.first; each < line.end; each++) {
		size_t same = 0;

		if (!share_of(each, growth))
			continue;
		if (!first) {
			first = each;
			inner = first->line;
			outer = first->stack->depth - inner;
		}
		while (same < outer && frame_of(each, same) &&
		       !frame_compare(frame_of(first, same),
				      frame_of(each, same)))
			same++;
		outer = same;
		if (each->line != first->line ||
		    frame_compare(each->stack->frames, first->stack->frames))
			inner = 0;
	}
	return first ? symbols_substack(first->stack, first->line - inner,
					inner + outer) :
		       NULL;
}

static void warn(const struct search *search, struct range range,
		 enum level level, const struct growth *growth)
{
	struct reader *reader = search->reader;
	struct range line = largest_part(range, LEVEL_LINE, growth);
	struct finding finding = {
		.kind = FINDING_GROWTH,
		.object = search->kind,
		.is_tentative = true,
		.stacks[STACK_CREATED] = common_stack(line, growth),
		.details.growth.is_of_kind = level == LEVEL_KIND,
	};

	/* Sites that free all they make are judged each by itself. */
	if (!finding.stacks[STACK_CREATED])
		return;
	course_set_rate(&finding, search->axis, growth);
	for (struct member *each = range.first; each < range.end; each++) {
		if (share_of(each, growth)) {
			finding.count += each->site->most.objects;
			finding.bytes += each->site->most.bytes;
			looks_add_shape(
				&finding.looks, &each->site->shape,
				(struct usage){ 1, each->site->shape_size });
			finding.details.growth.leaked |=
				course_left(each->site) > 0;
			text_set_add(&finding.labels,
				     view_text(&reader->view,
					       each->site->label));
		}
		each->is_warned_of = true;
	}
	text_set_add(&finding.processes, reader->process_name);
	search->add(reader->report, &finding);
}

static size_t count_climbers(const struct search *search, struct range range,
			     enum level level)
{
	struct range part = {};
	size_t count = 0;

	while (count <= FEW_CLIMBERS && next_part(range, level, &part)) {
		const struct sum sum = add_up(search, part);

		count += sum_steps(&sum) > 1;
	}
	return count;
}

/* A part that grows gets one warning, and only the others are split further. */
// NOLINTNEXTLINE(misc-no-recursion): once for each level.
static void judge_parts(const struct search *search, struct range range,
			enum level level)
{
	bool is_crowded = count_climbers(search, range, level) > FEW_CLIMBERS;
	struct range part = {};

	while (next_part(range, level, &part)) {
		const struct sum sum = add_up(search, part);
		struct growth growth;

		if (sum_grows(&sum, &growth) &&
		    (!is_crowded ||
		     sum_gain(&sum).objects >= GROWTH_FEW_OBJECTS))
			warn(search, part, level, &growth);
		else if (level < LEVEL_STACK && part.end - part.first > 1 &&
			 !sum_is_level(&sum))
			judge_parts(search, part, level + 1);
	}
}

/* The sites that could matter. False if none rises: then no stack is looked up. */
static bool list_members(const struct search *search, struct member **members,
			 size_t *count)
{
	struct reader *reader = search->reader;
	const struct ledger_site *site;
	struct usage total = {};
	size_t offset = 0;

	while ((site = view_next(&reader->view, &offset, RECORD_SITE))) {
		struct member member = { .site = site };
		struct sum sum;

		/* If many were folded, what holds them is the cause. */
		if (site->kind != search->kind ||
		    (site->folded && site->folded >= site->most.objects / 2))
			continue;
		sum = (struct sum){ .reader = reader, .axis = search->axis };
		if (!sum_add(&sum, site))
			continue;
		if (!sum_was_emptied(reader, site))
			member.gain = sum_gain(&sum);
		total.objects += member.gain.objects;
		total.bytes += member.gain.bytes;
		*ARRAY_ADD(*members, *count) = member;
	}
	return total.objects > 2 || total.bytes >= GROWTH_MIN_BYTES;
}

static void judge_kind(const struct search *search, is_found_fn is_found)
{
	struct member *members = NULL;
	size_t count = 0, kept = 0;
	struct growth growth;
	struct range all;
	struct sum rest;

	if (!list_members(search, &members, &count))
		count = 0;
	for (size_t i = 0; i < count; i++) {
		const struct stack *stack = view_stack(&search->reader->view,
						       members[i].site->stack);

		if (!stack || !stack->essence->depth ||
		    is_found(search->reader, search->kind, stack))
			continue;
		members[i].stack = stack = stack->essence;
		members[i].line = stack_first_own(stack) % stack->depth;
		members[kept++] = members[i];
	}
	if (kept) {
		ARRAY_SORT(members, kept, by_frames);
		all = (struct range){ members, members + kept };
		judge_parts(search, all, LEVEL_LINE);
		rest = add_up(search, all);
		if (sum_gain(&rest).objects >= GROWTH_FEW_OBJECTS &&
		    sum_grows(&rest, &growth))
			warn(search, all, LEVEL_KIND, &growth);
	}
	free(members);
}

static bool can_judge(const struct reader *reader, enum axis axis)
{
	bool has_frames = reader->header->frames >= GROWTH_MIN_FRAMES;

	if (axis == AXIS_FRAMES)
		return has_frames;
	if (reader->report->end.stop_ns && !course_ran_out(reader))
		return course_is_timed(reader);
	/* Where all leaks count, they say what was left, at any speed. */
	return reader->report->criteria.leaks != LEAKS_ALL &&
	       (course_is_timed(reader) ||
		(!has_frames && course_ran_out(reader)));
}

void lines_judge(struct reader *reader, is_found_fn is_found,
		 void (*add)(struct report *report, struct finding *growth))
{
	const struct settings *settings = &reader->report->criteria.settings;

	if (!settings->growth || !(settings->warnings & BIT(FINDING_GROWTH)))
		return;
	for (enum axis axis = 0; axis < AXES; axis++)
		for (enum kind kind = 0;
		     kind < KIND_COUNT && can_judge(reader, axis); kind++)
			if (reader->header->kinds[kind].created)
				judge_kind(&(struct search){ reader, axis, kind,
							     add },
					   is_found);
}
