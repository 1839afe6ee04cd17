// SPDX-License-Identifier: MIT
#include "cli/judge/owner.h"

static bool was_never_deleted(const struct reader *reader,
			      const struct suspect *suspect)
{
	const struct ledger_object *object =
		view_follow(&reader->view, suspect->object, RECORD_OBJECT);

	return !suspect->object || (!reader->is_early && object &&
				    object->serial == suspect->serial &&
				    !(object->flags & OBJECT_DELETED));
}

static enum owner relation(const struct suspect *suspect,
			   const struct finding *finding)
{
	if (suspect->kind != finding->object)
		return OWNER_OTHER_KIND;
	return suspect->object ? OWNER_ELSEWHERE : OWNER_GONE;
}

static const char *calling_module(const struct stack *stack)
{
	return stack && stack->depth ? stack->frames[0].module : NULL;
}

static uint64_t count_leaked(struct reader *reader, enum kind kind)
{
	const struct ledger_site *site;
	uint64_t count = 0;
	size_t offset = 0;

	while ((site = view_next(&reader->view, &offset, RECORD_SITE)))
		if (site->kind == kind)
			count += site->live.objects + site->ended;
	return count;
}

/*
 * A second delete has an explanation already. A leak of another kind is a
 * better one only if the same code made it, and few others of that kind leak.
 */
static bool is_coincidence(struct reader *reader, const struct suspect *suspect,
			   const struct finding *finding)
{
	const struct stack *created =
		view_stack(&reader->view, suspect->created);

	return compare_text(calling_module(created),
			    calling_module(finding->stacks[STACK_AT])) != 0 ||
	       count_leaked(reader, suspect->kind) / 2 > finding->count;
}

/*
 * Small names are in use everywhere, so having the name proves little. Having
 * missed its own delete makes a suspect likely.
 */
void owner_choose(struct reader *reader, const struct bad_name_facts *facts,
		  struct finding *finding)
{
	static const int ranks[] = {
		[OWNER_OTHER_KIND] = 1, [OWNER_GONE] = 2, [OWNER_ELSEWHERE] = 3
	};
	const struct criteria *criteria = &reader->report->criteria;
	struct bad_name_details *details = &finding->details.bad_name;
	bool is_second = finding->kind == FINDING_DOUBLE_DELETE;
	const struct suspect *best = NULL;
	int best_rank = 0;

	details->live_as = facts->live_as & KINDS_ALL;
	details->meant_kinds = details->live_as & ~criteria->settings.kinds;
	for (size_t i = 0; i < LEDGER_SUSPECTS; i++) {
		const struct suspect *suspect = &facts->suspects[i];
		enum owner owner = relation(suspect, finding);
		bool leaked = was_never_deleted(reader, suspect);
		int rank = ranks[owner] + (leaked ? ranks[OWNER_ELSEWHERE] : 0);

		if (!suspect->created || suspect->kind >= KIND_COUNT ||
		    (is_second && !leaked))
			continue;
		if (is_second && owner == OWNER_OTHER_KIND &&
		    is_coincidence(reader, suspect, finding))
			continue;
		if (owner == OWNER_OTHER_KIND && leaked)
			details->meant_kinds |= BIT(suspect->kind);
		if (rank > best_rank) {
			best = suspect;
			best_rank = rank;
			details->owner = owner;
			details->owner_leaked = leaked;
		}
	}
	if (!is_second && !details->meant_kinds)
		details->meant_kinds = details->live_as;
	/* In a program that leaves all to its exit, every kind would be named. */
	if (is_second && criteria->hints_one_kind &&
	    __builtin_popcount(details->meant_kinds) > 1) {
		details->meant_kinds = 0;
		if (details->owner == OWNER_OTHER_KIND)
			details->owner = OWNER_UNKNOWN;
	}
	if (!best || details->owner == OWNER_UNKNOWN)
		return;
	finding->stacks[STACK_OWNER] = view_stack(&reader->view, best->created);
	if (details->owner != OWNER_OTHER_KIND)
		finding->stacks[STACK_OWNER_CONTEXT] =
			view_stack(&reader->view, best->context);
}
