// SPDX-License-Identifier: MIT
/*
 * Lines and addresses move from build to build, so entries are first grouped by
 * the names of their functions, and then told apart within the group. Whatever is
 * left over may have lost or gained a frame.
 */
#include "cli/diff/match.h"

#include <string.h>

#include "cli/support/support.h"

/* Beyond this many possible pairs, the searches that try them all are skipped. */
#define MAX_PAIRS (1u << 22)

/* Entries of one file that have no partner yet. One that gets one becomes NULL. */
struct side {
	const struct entry **items;
	size_t count;
};

struct matcher {
	bool is_one_run; /* So nothing can have moved. */
	struct changes changes;
	struct side left_before, left_after;
};

static void side_add(struct side *side, const struct entry *entry)
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	*ARRAY_ADD(side->items, side->count) = entry;
}

static void side_compact(struct side *side)
{
	size_t kept = 0;

	for (size_t i = 0; i < side->count; i++)
		if (side->items[i])
			side->items[kept++] = side->items[i];
	side->count = kept;
}

static void add_up(struct usage *total, const struct entry *entry)
{
	total->objects += entry->amount.objects;
	total->bytes += entry->amount.bytes;
}

static bool are_equal(struct usage a, struct usage b)
{
	return a.objects == b.objects && a.bytes == b.bytes;
}

static void pair(struct matcher *matcher, const struct entry **before,
		 const struct entry **after)
{
	if (!*before || !*after ||
	    !are_equal((*before)->amount, (*after)->amount))
		*ARRAY_ADD(matcher->changes.items, matcher->changes.count) =
			(struct change){ *before, *after };
	*before = *after = NULL;
}

static bool have_same_size(const struct entry *a, const struct entry *b)
{
	return a->amount.bytes / MAX(a->amount.objects, 1) ==
	       b->amount.bytes / MAX(b->amount.objects, 1);
}

static bool share_a_label(const struct entry *a, const struct entry *b)
{
	for (size_t i = 0; i < a->labels.count; i++)
		if (text_set_has(&b->labels, a->labels.items[i]))
			return true;
	return false;
}

static bool have_other_labels(const struct entry *a, const struct entry *b)
{
	return a->labels.count && b->labels.count && !share_a_label(a, b);
}

static bool have_same_lines(const struct entry *a, const struct entry *b)
{
	return !signature_compare_places(&a->signature, &b->signature);
}

/* The same lines prove little, since another call may have moved onto them. */
static bool have_same_addresses(const struct entry *a, const struct entry *b)
{
	for (size_t i = 0; i < a->signature.depth; i++) {
		uint64_t address = a->signature.frames[i].frame->address;

		if (!address ||
		    address != b->signature.frames[i].frame->address)
			return false;
	}
	return true;
}

static void pair_unmoved(struct matcher *matcher, struct side *before,
			 struct side *after)
{
	for (size_t i = 0, j = 0; i < before->count && j < after->count;) {
		const struct entry **a = &before->items[i],
				   **b = &after->items[j];
		int order = signature_compare_places(&(*a)->signature,
						     &(*b)->signature);

		if (!order &&
		    (matcher->is_one_run || have_same_addresses(*a, *b)))
			pair(matcher, a, b);
		i += order <= 0;
		j += order >= 0;
	}
	side_compact(before);
	side_compact(after);
}

/* How much speaks for two entries of a group being one; 0 if they are not. */
static uint32_t likeness(const struct entry *a, const struct entry *b)
{
	if (have_other_labels(a, b) && !have_same_size(a, b) &&
	    !have_same_lines(a, b))
		return 0;
	return 2 + 3 * share_a_label(a, b) + 2 * have_same_size(a, b) +
	       are_equal(a->amount, b->amount) + have_same_lines(a, b);
}

/* Of the pairings that keep the order of the lines, takes the likeliest. */
static void align(struct matcher *matcher, struct side *before,
		  struct side *after)
{
	size_t rows = before->count, columns = after->count;
	/* The best score for the first i of one side and the first j of the other. */
	uint32_t(*best)[columns + 1] = xzalloc((rows + 1) * sizeof(*best));

	for (size_t i = 1; i <= rows; i++) {
		for (size_t j = 1; j <= columns; j++) {
			uint32_t paired = best[i - 1][j - 1] +
					  likeness(before->items[i - 1],
						   after->items[j - 1]);

			best[i][j] = MAX(paired,
					 MAX(best[i - 1][j], best[i][j - 1]));
		}
	}
	for (size_t i = rows, j = columns; i && j;) {
		if (best[i][j] == best[i - 1][j])
			i--;
		else if (best[i][j] == best[i][j - 1])
			j--;
		else
			pair(matcher, &before->items[--i], &after->items[--j]);
	}
	free(best);
}

static bool is_too_many(const struct side *before, const struct side *after)
{
	return (uint64_t)before->count * after->count > MAX_PAIRS;
}

static bool all_have_same_lines(const struct side *before,
				const struct side *after)
{
	for (size_t i = 0; i < MIN(before->count, after->count); i++)
		if (!have_same_lines(before->items[i], after->items[i]))
			return false;
	return before->count == after->count;
}

static struct usage total_of(const struct side *side)
{
	struct usage total = {};

	for (size_t i = 0; i < side->count; i++)
		add_up(&total, side->items[i]);
	return total;
}

static void pair_moved(struct matcher *matcher, struct side *before,
		       struct side *after)
{
	bool is_unmoved = all_have_same_lines(before, after);

	/* The calls were reordered, or the compiler split or joined them. */
	if (!is_unmoved && are_equal(total_of(before), total_of(after)))
		before->count = after->count = 0;
	else if (!is_unmoved && !is_too_many(before, after))
		align(matcher, before, after);
	else
		for (size_t i = 0; i < MIN(before->count, after->count); i++)
			pair(matcher, &before->items[i], &after->items[i]);
}

/* The entries from *@at on that are in the group of @first. */
static struct side take_group(const struct saved *saved, size_t *at,
			      const struct entry *first)
{
	struct side side = {};

	while (*at < saved->count &&
	       !entry_compare_groups(first, &saved->entries[*at]))
		side_add(&side, &saved->entries[(*at)++]);
	return side;
}

static void leave_over(struct side *left, struct side *group)
{
	for (size_t i = 0; i < group->count; i++)
		if (group->items[i])
			side_add(left, group->items[i]);
	free(group->items);
}

static void match_groups(struct matcher *matcher, const struct saved *a,
			 const struct saved *b)
{
	for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
		bool is_a_first = j == b->count ||
				  (i < a->count &&
				   entry_compare_groups(&a->entries[i],
							&b->entries[j]) < 0);
		const struct entry *first = is_a_first ? &a->entries[i] :
							 &b->entries[j];
		struct side before = take_group(a, &i, first);
		struct side after = take_group(b, &j, first);

		pair_unmoved(matcher, &before, &after);
		if (!matcher->is_one_run && before.count && after.count)
			pair_moved(matcher, &before, &after);
		leave_over(&matcher->left_before, &before);
		leave_over(&matcher->left_after, &after);
	}
}

/* It may have been renamed, or moved to another file, but not both. */
static bool is_same_function(const struct signature_frame *one,
			     const struct signature_frame *other)
{
	const struct frame *a = one->frame, *b = other->frame;
	bool has_files = a->file && b->file;
	bool is_same_file = has_files &&
			    !strcmp(basename(a->file), basename(b->file));

	if (is_same_file && a->line && a->line == b->line)
		return true;
	if (has_files && !is_same_file)
		return !compare_text(a->function, b->function);
	return !compare_text(one->name, other->name);
}

static bool has_no_names(const struct signature *signature)
{
	for (size_t i = 0; i < signature->depth; i++)
		if (signature->frames[i].name)
			return false;
	return true;
}

/* Inlining, a tail call or a new helper leaves one stack a part of the other. */
static bool are_related(const struct entry *a, const struct entry *b)
{
	const struct signature *part, *whole;
	size_t found = 0;

	if (!a || !b || entry_compare_classes(a, b) || have_other_labels(a, b))
		return false;
	part = a->signature.depth < b->signature.depth ? &a->signature :
							 &b->signature;
	whole = part == &a->signature ? &b->signature : &a->signature;
	if (has_no_names(part) != has_no_names(whole))
		return true;
	for (size_t i = 0; i < whole->depth && found < part->depth; i++)
		found += is_same_function(&part->frames[found],
					  &whole->frames[i]);
	return found == part->depth;
}

static bool is_same_leftover(const struct entry *a, const struct entry *b)
{
	return are_related(a, b) && are_equal(a->amount, b->amount);
}

static bool is_changed_leftover(const struct entry *a, const struct entry *b)
{
	return are_related(a, b) && have_same_size(a, b) &&
	       a->signature.depth && b->signature.depth &&
	       is_same_function(a->signature.frames, b->signature.frames);
}

static void pair_leftovers(struct matcher *matcher,
			   bool (*fit)(const struct entry *,
				       const struct entry *))
{
	struct side *before = &matcher->left_before,
		    *after = &matcher->left_after;

	for (size_t i = 0; i < before->count; i++)
		for (size_t j = 0; before->items[i] && j < after->count; j++)
			if (fit(before->items[i], after->items[j]))
				pair(matcher, &before->items[i],
				     &after->items[j]);
}

/* With a frame gone, the stacks that differed in it become one. */
static void drop_joined(struct side *wholes, struct side *parts)
{
	for (size_t i = 0; i < wholes->count; i++) {
		const struct entry *whole = wholes->items[i];
		struct usage total = {};

		for (size_t j = 0; j < parts->count; j++)
			if (are_related(whole, parts->items[j]))
				add_up(&total, parts->items[j]);
		if (!whole || !are_equal(total, whole->amount))
			continue;
		for (size_t j = 0; j < parts->count; j++)
			if (are_related(whole, parts->items[j]))
				parts->items[j] = NULL;
		wholes->items[i] = NULL;
	}
}

struct changes match_entries(const struct saved *a, const struct saved *b)
{
	struct matcher matcher = {
		.is_one_run = a->run && !compare_text(a->run, b->run)
	};
	struct side *before = &matcher.left_before,
		    *after = &matcher.left_after;
	const struct entry *none = NULL;

	match_groups(&matcher, a, b);
	if (!matcher.is_one_run && !is_too_many(before, after)) {
		pair_leftovers(&matcher, is_same_leftover);
		drop_joined(before, after);
		drop_joined(after, before);
		pair_leftovers(&matcher, is_changed_leftover);
	}
	side_compact(before);
	side_compact(after);
	for (size_t i = 0; i < before->count; i++)
		pair(&matcher, &before->items[i], &none);
	for (size_t i = 0; i < after->count; i++)
		pair(&matcher, &none, &after->items[i]);
	free(before->items);
	free(after->items);
	return matcher.changes;
}
