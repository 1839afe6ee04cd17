// SPDX-License-Identifier: MIT
#include "cli/snapshot/census.h"

#include <inttypes.h>
#include <search.h>
#include <string.h>

#include "cli/read/looks.h"
#include "cli/read/spans.h"
#include "cli/support/support.h"

/* An object, and where it counts. */
struct inhabitant {
	const struct ledger_object *object;
	struct population *population;
};

static int by_stack(const void *left, const void *right)
{
	const struct population *a = left, *b = right;

	return COMPARE(a->object, b->object) ?:
		       COMPARE((uintptr_t)(a->created ? a->created->essence :
							NULL),
			       (uintptr_t)(b->created ? b->created->essence :
							NULL));
}

static struct population *population_of(struct census *census, enum kind object,
					const struct stack *created)
{
	struct population wanted = { .object = object, .created = created };
	struct population *found = tree_find(&census->tree, &wanted, by_stack);

	if (found)
		return found;
	found = tree_add(&census->tree, &wanted, sizeof(wanted), by_stack);
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	*ARRAY_ADD(census->populations, census->population_count) = found;
	return found;
}

static void add_usage(struct usage *to, struct usage more)
{
	to->objects += more.objects;
	to->bytes += more.bytes;
}

static struct population *population_at(struct census *census,
					struct view *view, ledger_ref ref)
{
	const struct ledger_site *site = view_follow(view, ref, RECORD_SITE);

	if (!site || site->kind >= KIND_COUNT)
		return NULL;
	return population_of(census, site->kind, view_stack(view, site->stack));
}

static int by_site(const void *left, const void *right)
{
	const struct site_reading *a = left, *b = right;

	return COMPARE(a->site, b->site);
}

static bool is_counted(const struct reading *reading,
		       const struct ledger_object *object)
{
	const struct site_reading wanted = { .site = object->site }, *site;

	if (!reading->site_count || !(object->flags & OBJECT_EXISTS) ||
	    object->flags & (OBJECT_IMPLICIT | OBJECT_ENDED))
		return false;
	site = bsearch(&wanted, reading->sites, reading->site_count,
		       sizeof(wanted), by_site);
	return site && site->live.objects;
}

static int youngest_first(const void *left, const void *right)
{
	const struct inhabitant *a = left, *b = right;

	return COMPARE(b->object->serial, a->object->serial);
}

static void describe(const struct reading *reading,
		     const struct inhabitant *inhabitant)
{
	const struct ledger_object *object = inhabitant->object;
	struct population *population = inhabitant->population;
	char *span = view_span_name(
		reading_view_for(reading, object, object->span), object->span);

	if (!population->labels.has_more)
		text_set_add(&population->labels,
			     view_text(reading_view_for(reading, object,
							object->label),
				       object->label));
	population->deleted += !!(object->flags & OBJECT_DELETED);
	span_shares_add(&population->spans, span, 1, object->size);
	free(span);
	looks_read(&(struct reader){ .header = view_header(&reading->later) },
		   &population->looks, &object->traits, 1, object->size);
}

/* Only so many labels are kept, and a comparison is after those that are new. */
static void describe_objects(struct census *census, struct reading *reading)
{
	struct inhabitant each, *inhabitants = NULL;
	size_t count = 0, offset = 0;

	while ((each.object = reading_next_object(reading, &offset)))
		if (is_counted(reading, each.object) &&
		    (each.population = population_at(census, &reading->later,
						     each.object->site)))
			*ARRAY_ADD(inhabitants, count) = each;
	ARRAY_SORT(inhabitants, count, youngest_first);
	for (size_t i = 0; i < count; i++)
		describe(reading, &inhabitants[i]);
	free(inhabitants);
}

static void count_sites(struct census *census, struct reading *reading,
			struct usage *total, const char *name)
{
	for (size_t i = 0; i < reading->site_count; i++) {
		const struct site_reading *site = &reading->sites[i];
		struct population *population;

		if (!site->live.objects && !site->live.bytes)
			continue;
		population = population_at(census, &reading->later, site->site);
		if (!population)
			continue;
		add_usage(&population->usage, site->live);
		add_usage(total, site->live);
		text_set_add(&population->processes, name);
	}
}

/* A program that is rebuilt while it runs still has its old file open. */
static void open_modules(struct view *view, pid_t pid)
{
	char *executable = xasprintf("/proc/%d/exe", pid);
	const struct ledger_module *record;
	size_t offset = 0;

	while ((record = view_next(view, &offset, RECORD_MODULE)))
		symbols_offer_file(view_module(record), executable);
	free(executable);
}

void census_note(struct census *census, char *note)
{
	text_set_add(&census->notes, note);
	free(note);
}

static void add_notes(struct census *census, const struct reading *reading,
		      uint32_t flags, const char *name)
{
	if (flags & LEDGER_FULL) {
		census->is_incomplete = true;
		census_note(
			census,
			xasprintf(
				"%s: its checking has stopped for lack of room, so its figures are old",
				name));
	} else if (!reading->is_steady) {
		census_note(
			census,
			xasprintf(
				"%s: it never held still, so its figures are from slightly different moments",
				name));
	}
	if (flags & LEDGER_STACKS_CUT)
		census_note(
			census,
			xasprintf(
				"%s: it has had so many stacks that new ones are cut to %d calls",
				name, LEDGER_CUT_FRAMES));
}

void census_add(struct census *census, const struct relative *relative,
		struct reading *reading)
{
	struct view *view = &reading->later;
	const struct ledger_header *header = view_header(view);
	char *name = xasprintf("%s[%" PRIu64 "]", header->program, header->pid);
	struct census_process process = { .program = xstrdup(header->program),
					  .pid = header->pid,
					  .frames = header->frames };
	time_t started =
		time(NULL) - (time_t)(census->elapsed_ns / 1000000000) - 1;

	open_modules(view, relative->pid);
	view->perf_map = view_open_perf_map(view, started);
	count_sites(census, reading, &process.usage, name);
	describe_objects(census, reading);
	perf_map_close(view->perf_map);
	view->perf_map = NULL;
	add_notes(census, reading, header->flags, name);
	*ARRAY_ADD(census->processes, census->process_count) = process;
	free(name);
}

static int largest_first(const void *left, const void *right)
{
	const struct population *a = *(struct population *const *)left;
	const struct population *b = *(struct population *const *)right;
	int order = COMPARE(b->usage.bytes, a->usage.bytes);

	order = order ?: COMPARE(b->usage.objects, a->usage.objects);
	return order ?: COMPARE(a->object, b->object);
}

void census_finish(struct census *census)
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	ARRAY_SORT(census->populations, census->population_count,
		   largest_first);
}

struct usage census_total(const struct census *census)
{
	struct usage total = {};

	for (size_t i = 0; i < census->process_count; i++)
		add_usage(&total, census->processes[i].usage);
	return total;
}

static void free_population(void *item)
{
	struct population *population = item;

	text_set_clear(&population->labels);
	text_set_clear(&population->processes);
	span_shares_clear(&population->spans);
	looks_clear(&population->looks);
	free(population);
}

void census_clear(struct census *census)
{
	for (size_t i = 0; i < census->process_count; i++)
		free(census->processes[i].program);
	free(census->processes);
	tdestroy(census->tree, free_population);
	free(census->populations);
	text_set_clear(&census->notes);
	free(census->run);
}
