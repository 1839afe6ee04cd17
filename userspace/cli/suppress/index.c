// SPDX-License-Identifier: MIT
#include "cli/suppress/index.h"

#include <search.h>
#include <string.h>

#include "cli/suppress/pattern.h"
#include "cli/support/support.h"

struct term {
	char *pattern;
	struct numbers rules; /* Those that have it as their whole pattern. */
};

struct term_key {
	const char *pattern;
	bool is_label;
	size_t term;
};

/* A link of one or more chains. Steps are numbered from 1, and 0 is the start. */
struct step {
	size_t from, term;
	size_t number;
	struct numbers rules; /* Those whose chain ends here. */
};

struct seen_frame {
	struct frame frame;
	struct numbers terms;
};

static int compare_terms(const void *left, const void *right)
{
	const struct term_key *a = left, *b = right;

	return COMPARE(a->is_label, b->is_label) ?:
						   strcmp(a->pattern, b->pattern);
}

static int compare_steps(const void *left, const void *right)
{
	const struct step *a = left, *b = right;

	return COMPARE(a->from, b->from) ?: COMPARE(a->term, b->term);
}

/* The strings of a frame last as long as the stacks, so their addresses will do. */
static int compare_frames(const void *left, const void *right)
{
	const struct frame *a = left, *b = right;
	int order = COMPARE(a->address, b->address);

	order = order ?: COMPARE(a->line, b->line);
	order = order ?:
			COMPARE((uintptr_t)a->function, (uintptr_t)b->function);
	order = order ?: COMPARE((uintptr_t)a->file, (uintptr_t)b->file);
	return order ?: COMPARE((uintptr_t)a->module, (uintptr_t)b->module);
}

static void free_seen_frame(void *seen)
{
	free(((struct seen_frame *)seen)->terms.items);
	free(seen);
}

static size_t term_for(struct rule_index *index, const char *pattern,
		       bool is_label)
{
	struct term_key key = { pattern, is_label, index->term_count };
	const struct term_key *known =
		tree_find(&index->term_tree, &key, compare_terms);
	struct term *term;

	if (known)
		return known->term;
	term = ARRAY_ADD(index->terms, index->term_count);
	key.pattern = term->pattern = xstrdup(pattern);
	tree_add(&index->term_tree, &key, sizeof(key), compare_terms);
	sieve_add(is_label ? &index->label_sieve : &index->frame_sieve, pattern,
		  key.term);
	/* The frames that were seen have not been tried against it. */
	tdestroy(index->frames, free_seen_frame);
	index->frames = NULL;
	return key.term;
}

static void add_chain(struct rule_index *index, const char *chain,
		      size_t number)
{
	char *copy = xstrdup(chain), *link = copy;
	struct step *step = NULL;

	do {
		char *next = strstr(link, PATTERN_LINK);
		struct step wanted = { .from = step ? step->number : 0 };

		if (next)
			*next = 0;
		wanted.term = term_for(index, link, false);
		step = tree_find(&index->steps, &wanted, compare_steps);
		if (!step) {
			wanted.number = ++index->step_count;
			step = tree_add(&index->steps, &wanted, sizeof(wanted),
					compare_steps);
		}
		link = next ? next + strlen(PATTERN_LINK) : NULL;
	} while (link);
	numbers_add(&step->rules, number);
	free(copy);
}

void index_add(struct rule_index *index, const struct rule *rule, size_t number)
{
	if (rule->subject == SUBJECT_CHAIN &&
	    !strcmp(rule->pattern, NO_CHAIN)) {
		numbers_add(&index->for_no_stack, number);
	} else if (rule->subject == SUBJECT_CHAIN) {
		add_chain(index, rule->pattern, number);
	} else if (rule->subject == SUBJECT_ANY_FRAME &&
		   !strcmp(rule->pattern, "*")) {
		numbers_add(&index->for_all, number);
	} else {
		size_t term = term_for(index, rule->pattern,
				       rule->subject == SUBJECT_LABEL);

		numbers_add(&index->terms[term].rules, number);
	}
}

static const struct numbers *terms_of(struct rule_index *index,
				      const struct frame *frame)
{
	struct seen_frame *seen =
		tree_find(&index->frames, frame, compare_frames);
	struct numbers terms;
	size_t kept = 0;
	char *location;

	if (seen)
		return &seen->terms;
	location = pattern_location_of(frame);
	terms = sieve_search(&index->frame_sieve,
			     (const char *[]){ location, frame->module,
					       frame->function },
			     3);
	free(location);
	for (size_t i = 0; i < terms.count; i++)
		if (pattern_matches_frame(index->terms[terms.items[i]].pattern,
					  frame))
			terms.items[kept++] = terms.items[i];
	terms.count = kept;
	seen = tree_add(&index->frames, &(struct seen_frame){ *frame, terms },
			sizeof(*seen), compare_frames);
	return &seen->terms;
}

static void add_all(struct numbers *found, const struct numbers *rules)
{
	for (size_t i = 0; i < rules->count; i++)
		numbers_add(found, rules->items[i]);
}

static void search_frames(struct rule_index *index, const struct stack *stack,
			  struct numbers *found)
{
	for (size_t at = 0; at < stack->depth; at++) {
		const struct numbers *terms =
			terms_of(index, &stack->frames[at]);

		for (size_t i = 0; i < terms->count; i++)
			add_all(found, &index->terms[terms->items[i]].rules);
	}
}

static void search_chains(struct rule_index *index, const struct stack *stack,
			  struct numbers *found)
{
	/* The steps that were reached, each with the frame that comes next. */
	struct position {
		size_t step, at;
	} *positions = NULL;
	size_t count = 0;

	ARRAY_ADD(positions, count);
	for (size_t done = 0; done < count; done++) {
		const struct position here = positions[done];
		const struct numbers *terms;

		if (here.at == stack->depth)
			continue;
		terms = terms_of(index, &stack->frames[here.at]);
		for (size_t i = 0; i < terms->count; i++) {
			const struct step wanted = { .from = here.step,
						     .term = terms->items[i] };
			const struct step *step = tree_find(
				&index->steps, &wanted, compare_steps);
			size_t taken;

			if (!step)
				continue;
			add_all(found, &step->rules);
			taken = pattern_frames_of_link(
				index->terms[step->term].pattern, stack,
				here.at);
			*ARRAY_ADD(positions, count) =
				(struct position){ step->number,
						   here.at + taken };
		}
	}
	free(positions);
}

static void search_label(struct rule_index *index, const char *label,
			 struct numbers *found)
{
	struct numbers terms = sieve_search(&index->label_sieve, &label, 1);

	for (size_t i = 0; i < terms.count; i++) {
		const struct term *term = &index->terms[terms.items[i]];

		if (pattern_matches(term->pattern, label))
			add_all(found, &term->rules);
	}
	free(terms.items);
}

struct numbers index_search(struct rule_index *index, const struct stack *stack,
			    const char *label)
{
	struct numbers found = {};

	add_all(&found, &index->for_all);
	if (!stack || !stack->essence->depth)
		add_all(&found, &index->for_no_stack);
	if (stack) {
		search_frames(index, stack, &found);
		search_chains(index, stack->essence, &found);
	}
	if (label)
		search_label(index, label, &found);
	return found;
}

static void free_step(void *step)
{
	free(((struct step *)step)->rules.items);
	free(step);
}

void index_clear(struct rule_index *index)
{
	tdestroy(index->term_tree, free);
	tdestroy(index->steps, free_step);
	tdestroy(index->frames, free_seen_frame);
	for (size_t i = 0; i < index->term_count; i++) {
		free(index->terms[i].pattern);
		free(index->terms[i].rules.items);
	}
	free(index->terms);
	sieve_clear(&index->frame_sieve);
	sieve_clear(&index->label_sieve);
	free(index->for_all.items);
	free(index->for_no_stack.items);
	*index = (struct rule_index){};
}
