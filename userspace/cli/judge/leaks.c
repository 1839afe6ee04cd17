// SPDX-License-Identifier: MIT
#include "cli/judge/leaks.h"

#include <string.h>

#include "cli/growth/trends.h"
#include "cli/judge/verdict.h"
#include "cli/read/looks.h"
#include "cli/read/spans.h"

/* One object, or several alike, that nothing freed. */
struct leftover {
	const struct ledger_object *object;
	uint64_t count, bytes;
	bool has_ended; /* With its scope, before the process did. */
	const struct ledger_remains *remains; /* If so. */
};

struct leftovers {
	struct leftover *items;
	size_t count;
	bool has_live; /* Those of the process's end are among them. */
};

static void add_leftover(struct reader *reader, struct leftovers *leftovers,
			 struct leftover leftover)
{
	if (leftover.object->kind >= KIND_COUNT)
		reader->view.damaged = true;
	else
		*ARRAY_ADD(leftovers->items, leftovers->count) = leftover;
}

static void list_remains(struct reader *reader, struct leftovers *leftovers)
{
	const struct ledger_remains *remains;
	size_t offset = 0;

	while ((remains = view_next(&reader->view, &offset, RECORD_REMAINS)))
		add_leftover(reader, leftovers,
			     (struct leftover){ &remains->first, remains->count,
						remains->bytes, true,
						remains });
}

/* A store that several objects share is counted for the first. */
static uint64_t claim_bytes(const struct reader *reader,
			    const struct ledger_object *object, bool *claimed)
{
	const struct ledger_store *store =
		view_follow(&reader->view, object->store, RECORD_STORE);

	if (!store)
		return object->size;
	if (store->claimed || claimed[object->store / 8])
		return 0;
	claimed[object->store / 8] = true;
	return store->size;
}

static void list_live(struct reader *reader, struct leftovers *leftovers)
{
	bool *claimed = xzalloc(reader->view.size / 8 + 1);
	const struct ledger_object *object;
	size_t offset = 0;

	while ((object = view_next(&reader->view, &offset, RECORD_OBJECT)))
		if (ledger_object_is_alive(object) &&
		    !(object->flags & OBJECT_ENDED))
			add_leftover(reader, leftovers,
				     (struct leftover){ object, 1,
							claim_bytes(reader,
								    object,
								    claimed),
							false, NULL });
	leftovers->has_live = true;
	free(claimed);
}

/* How much it looks like the program's main context or window; 0 for not. */
static int standing(const struct reader *reader,
		    const struct leftover *leftover, bool has_live)
{
	const struct ledger_object *object = leftover->object;
	const struct ledger_site *site =
		view_follow(&reader->view, object->site, RECORD_SITE);
	const struct ledger_header *header = reader->header;
	bool alone = site &&
		     site->ended + (has_live ? site->live.objects : 0) <= 1;
	bool swapped = object->serial == header->swapped_context ||
		       object->serial == header->swapped_surface;
	bool eldest = object->flags & OBJECT_ELDEST;

	/* The first of several from a loop is as much a leak as the rest. */
	if (!alone && !swapped)
		return 0;
	/* A program that ends its display has cleaned up, and forgot this one. */
	if (leftover->has_ended && !eldest && !swapped)
		return 0;
	return 4 * alone + 2 * swapped + eldest;
}

/* A program may leave one context and one window to its exit. */
static void excuse_main(const struct reader *reader,
			struct leftovers *leftovers, enum kind kind)
{
	struct leftover *best = NULL;
	int highest = 0;

	for (size_t i = 0; i < leftovers->count; i++) {
		struct leftover *leftover = &leftovers->items[i];
		int own = leftover->object->kind == kind ?
				  standing(reader, leftover,
					   leftovers->has_live) :
				  0;

		if (own > highest && leftover->count) {
			best = leftover;
			highest = own;
		}
	}
	if (!best)
		return;
	best->bytes -= best->bytes / best->count;
	best->count--;
}

static void add_list(struct text_set *set, const char *list)
{
	char *copy = xstrdup(list ? list : ""), *rest = copy;

	for (char *item; (item = strsep(&rest, ","));)
		text_set_add(set, item + (*item == ' '));
	free(copy);
}

static void add_looks(const struct reader *reader,
		      const struct leftover *leftover, struct looks *looks)
{
	const struct ledger_object *object = leftover->object;
	const struct ledger_remains *remains = leftover->remains;
	uint64_t unlike = remains ? MIN(remains->unlike, leftover->count) : 0;

	looks_read(reader, looks, &object->traits, leftover->count - unlike,
		   object->size);
	looks_read_thumbnails(reader, looks, object->thumbnail);
	if (remains && looks->first_frame) {
		looks_add_frame(looks, remains->frames[0]);
		looks_add_frame(looks, remains->frames[1]);
	}
}

static void add_leak(struct reader *reader, const struct leftover *leftover)
{
	const struct ledger_object *object = leftover->object;
	struct view *view = &reader->view;
	struct finding finding = {
		.kind = object->flags & OBJECT_DELETED ? FINDING_HELD :
							 FINDING_LEAK,
		.object = object->kind,
		.count = leftover->count,
		.bytes = object->flags & OBJECT_FOLDED ? 0 : leftover->bytes,
		.name = object->name,
		.size = object->size,
		.stacks[STACK_CREATED] = view_stack(view, object->created),
		.stacks[STACK_ALLOCATED] = view_stack(view, object->allocated),
		.stacks[STACK_DELETED] = view_stack(view, object->deleted),
		.stacks[STACK_HELD] = view_stack(view, object->holds.created),
		.details.leak.left_to_exit = !leftover->has_ended,
		.details.leak.left_to_scope = leftover->has_ended,
		.details.leak.holds = object->holds.usage,
		.details.leak.held_kinds = object->holds.kinds & KINDS_ALL,
	};

	text_set_add(&finding.labels, view_text(view, object->label));
	text_set_add(&finding.processes, reader->process_name);
	spans_attribute(reader, &finding, object->span);
	add_looks(reader, leftover, &finding.looks);
	add_list(&finding.details.leak.holders,
		 view_text(view, object->holders));
	finding.details.leak.growing = trends_note_leak(reader, &finding);
	verdict_add(reader->report, &finding);
}

void leaks_judge(struct reader *reader, bool ran_to_its_end)
{
	struct leftovers leftovers = {};

	/* After --for's signal, a program may skip any of its clean-up. */
	if (reader->report->end.stop_ns)
		return;
	list_remains(reader, &leftovers);
	if (ran_to_its_end)
		list_live(reader, &leftovers);
	excuse_main(reader, &leftovers, KIND_CONTEXT);
	excuse_main(reader, &leftovers, KIND_SURFACE);
	for (size_t i = 0; i < leftovers.count; i++)
		if (leftovers.items[i].count &&
		    spans_is_wanted(reader, leftovers.items[i].object->span))
			add_leak(reader, &leftovers.items[i]);
	free(leftovers.items);
}
