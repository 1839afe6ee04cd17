// SPDX-License-Identifier: MIT
#include "cli/diff/saved.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "cli/data/describe.h"
#include "cli/data/report.h"
#include "cli/report/json_parts.h"

/* No sum of amounts overflows, or is too large to take the difference of. */
#define MAX_TOTAL (1ull << 62)

struct loader {
	struct saved *saved;
	struct usage total;
	const char *bad_member; /* The first. */
};

static const struct json_value *wrong(struct loader *loader, const char *key)
{
	static const struct json_value zero;

	loader->bad_member = loader->bad_member ?: key;
	return &zero;
}

static const struct json_value *required(struct loader *loader,
					 const struct json_value *object,
					 const char *key, enum json_type type)
{
	const struct json_value *value = json_member(object, key);

	return value->type == type ? value : wrong(loader, key);
}

/* One that is null or missing reads as false, 0, NULL or empty. */
static const struct json_value *optional(struct loader *loader,
					 const struct json_value *object,
					 const char *key, enum json_type type)
{
	static const struct json_value zero;

	if (json_member(object, key)->type == JSON_NULL)
		return &zero;
	return required(loader, object, key, type);
}

static char *text_of(struct loader *loader, const struct json_value *object,
		     const char *key)
{
	return optional(loader, object, key, JSON_STRING)->text;
}

static uint64_t count_of(struct loader *loader, const struct json_value *object,
			 const char *key)
{
	return optional(loader, object, key, JSON_COUNT)->count;
}

/* From a list of strings, or of objects that have the member @inner. */
static void add_texts(struct loader *loader, struct text_set *set,
		      const struct json_value *object, const char *key,
		      const char *inner)
{
	const struct json_value *list =
		optional(loader, object, key, JSON_ARRAY);

	for (size_t i = 0; i < list->length; i++) {
		const struct json_value *item = &list->items[i];

		if (inner)
			text_set_add(set, text_of(loader, item, inner));
		else if (item->type == JSON_STRING)
			text_set_add(set, item->text);
		else
			wrong(loader, key);
	}
}

static struct frame read_frame(struct loader *loader,
			       const struct json_value *frame)
{
	const char *address = text_of(loader, frame, "address");

	return (struct frame){
		.function = text_of(loader, frame, "function"),
		.file = text_of(loader, frame, "file"),
		.line = (int)(count_of(loader, frame, "line") & INT_MAX),
		.module = text_of(loader, frame, "module"),
		.address = address ? strtoull(address, NULL, 16) : 0,
		.language =
			json_language_named(text_of(loader, frame, "language")),
	};
}

/* It is its own essence: the interpreter's frames beyond a script's are cut. */
static struct stack *read_stack(struct loader *loader,
				const struct json_value *object,
				const char *key)
{
	const struct json_value *list =
		optional(loader, object, key, JSON_ARRAY);
	struct stack *stack = xzalloc(sizeof(*stack));
	size_t script_end = 0;

	for (size_t i = 0; i < list->length; i++) {
		const struct json_value *item = &list->items[i];
		struct frame frame = read_frame(loader, item);

		if (item->type != JSON_OBJECT)
			wrong(loader, key);
		*ARRAY_ADD(stack->frames, stack->depth) = frame;
		if (frame.language == LANGUAGE_PYTHON)
			script_end = stack->depth;
	}
	stack->depth = script_end ?: stack->depth;
	stack->essence = stack;
	return stack;
}

static uint64_t bounded(struct loader *loader, uint64_t *total,
			const struct json_value *item, const char *key)
{
	uint64_t value = required(loader, item, key, JSON_COUNT)->count;

	if (value > MAX_TOTAL - *total)
		return wrong(loader, key)->count;
	*total += value;
	return value;
}

static struct entry *add_entry(struct loader *loader,
			       const struct json_value *item,
			       struct stack *stack)
{
	struct entry *entry =
		ARRAY_ADD(loader->saved->entries, loader->saved->count);

	entry->stack = stack;
	entry->signature = signature_of(stack);
	entry->object = text_of(loader, item, "object");
	entry->command = text_of(loader, item, "command");
	add_texts(loader, &entry->labels, item, "labels", NULL);
	add_texts(loader, &entry->spans, item, "spans", "name");
	add_texts(loader, &entry->shapes, item, "shapes", "description");
	return entry;
}

static void read_amount(struct loader *loader, struct entry *entry,
			const struct json_value *item, bool has_total)
{
	entry->amount.objects =
		bounded(loader, &loader->total.objects, item, "count");
	if (has_total)
		entry->amount.bytes =
			bounded(loader, &loader->total.bytes, item, "bytes");
}

static void read_alive(struct loader *loader, const struct json_value *item)
{
	struct entry *entry =
		add_entry(loader, item, read_stack(loader, item, "created"));

	required(loader, item, "object", JSON_STRING);
	entry->counts_objects = true;
	read_amount(loader, entry, item, true);
	entry->deleted =
		MIN(count_of(loader, item, "deleted"), entry->amount.objects);
}

/* The first release knew only buffers, and did not say so. */
static bool is_of_first_release(const struct saved *saved)
{
	return json_member(&saved->root, "checked")->type == JSON_NULL;
}

static void read_finding(struct loader *loader, const struct json_value *item,
			 bool is_warning)
{
	const struct json_value *stacks =
		required(loader, item, "stacks", JSON_OBJECT);
	const char *kind = required(loader, item, "kind", JSON_STRING)->text ?:
									       "";
	struct finding known = {};
	bool is_known = finding_kind_named(kind, &known.kind);
	bool is_amount = is_known && finding_is_amount(&known);
	const char *role = "at";
	struct entry *entry;

	if (!json_member(stacks, role)->length)
		role = json_member(stacks, "mapped")->length ? "mapped" :
							       "created";
	entry = add_entry(loader, item, read_stack(loader, stacks, role));
	entry->kind = kind;
	entry->is_warning = is_warning;
	entry->counts_objects = is_amount;
	if (is_of_first_release(loader->saved))
		entry->object = kinds[KIND_BUFFER].noun;
	read_amount(loader, entry, item,
		    is_known && json_finding_has_total(&known));
}

static void read_rerun(struct loader *loader, const struct json_value *item)
{
	const char *outcome =
		required(loader, item, "outcome", JSON_STRING)->text;

	for (size_t i = 0; i < OUTCOMES; i++) {
		struct entry *entry;

		if (!outcomes[i].is_finding ||
		    compare_text(outcome, outcomes[i].name))
			continue;
		entry = add_entry(loader, item,
				  read_stack(loader, item, "stack"));
		entry->kind = outcome;
		entry->is_rerun = true;
		entry->object = entry->object ?: kinds[KIND_BUFFER].noun;
		entry->amount.objects = 1;
	}
}

static void read_report(struct loader *loader, const struct json_value *root)
{
	const struct json_value *findings =
		required(loader, root, "findings", JSON_ARRAY);
	const struct json_value *crashes =
		optional(loader, root, "crashes", JSON_ARRAY);
	const struct json_value *warnings =
		optional(loader, root, "warnings", JSON_ARRAY);
	const struct json_value *reruns =
		optional(loader, root, "fail_each", JSON_ARRAY);
	struct saved *saved = loader->saved;

	for (size_t i = 0; i < findings->length; i++)
		read_finding(loader, &findings->items[i], false);
	for (size_t i = 0; i < crashes->length; i++)
		read_finding(loader, &crashes->items[i], false);
	for (size_t i = 0; i < warnings->length; i++)
		read_finding(loader, &warnings->items[i], true);
	for (size_t i = 0; i < reruns->length; i++)
		read_rerun(loader, &reruns->items[i]);
	saved->peak_bytes =
		count_of(loader, json_member(root, "peak"), "bytes");
	saved->silenced = count_of(loader, root, "suppressed") +
			  count_of(loader, root, "ignored_leaks");
}

static void read_snapshot(struct loader *loader, const struct json_value *root)
{
	const struct json_value *alive =
		required(loader, root, "alive", JSON_ARRAY);

	for (size_t i = 0; i < alive->length; i++)
		read_alive(loader, &alive->items[i]);
	loader->saved->run = text_of(loader, root, "run");
	add_texts(loader, &loader->saved->gaps, root, "notes", NULL);
}

int entry_compare_classes(const struct entry *a, const struct entry *b)
{
	int order = compare_text(a->kind, b->kind);

	order = order ?: COMPARE(a->is_rerun, b->is_rerun);
	order = order ?: compare_text(a->object, b->object);
	return order ?: compare_text(a->command, b->command);
}

int entry_compare_groups(const struct entry *a, const struct entry *b)
{
	return entry_compare_classes(a, b) ?:
		       strcmp(a->signature.text, b->signature.text);
}

int entry_compare(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;

	return entry_compare_groups(a, b) ?:
		       signature_compare_places(&a->signature, &b->signature);
}

const char *entry_noun(const struct entry *entry, uint64_t count)
{
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		if (!compare_text(entry->object, kinds[kind].noun))
			return noun_of_kind(kind, count);
	return entry->object ?: noun_of_set(0, count);
}

static void clear_entry(struct entry *entry)
{
	text_set_clear(&entry->labels);
	text_set_clear(&entry->spans);
	text_set_clear(&entry->shapes);
	signature_clear(&entry->signature);
	free(entry->stack->frames);
	free(entry->stack);
}

static void merge_repeats(struct saved *saved)
{
	struct entry *entries = saved->entries;
	size_t kept = 0;

	ARRAY_SORT(entries, saved->count, entry_compare);
	for (size_t i = 0; i < saved->count; i++) {
		struct entry *last, *repeat = &entries[i];

		if (!kept || entry_compare(&entries[kept - 1], repeat)) {
			entries[kept++] = *repeat;
			continue;
		}
		last = &entries[kept - 1];
		last->amount.objects += repeat->amount.objects;
		last->amount.bytes += repeat->amount.bytes;
		last->deleted += repeat->deleted;
		last->is_warning &= repeat->is_warning;
		text_set_merge(&last->labels, &repeat->labels);
		text_set_merge(&last->spans, &repeat->spans);
		text_set_merge(&last->shapes, &repeat->shapes);
		clear_entry(repeat);
	}
	saved->count = kept;
}

char *saved_parse(struct saved *saved, const char *path, char *text,
		  size_t size)
{
	const struct json_value *root = &saved->root;
	struct loader loader = { .saved = saved };
	uint64_t version;
	char *problem;

	*saved = (struct saved){ .path = path, .text = text };
	problem = json_parse(text, size, &saved->root);
	if (problem)
		return problem;
	if (json_member(root, "gemgl")->type != JSON_STRING)
		return xstrdup(
			"it is neither a snapshot nor a JSON report of gemgl's");
	version = required(&loader, root, "version", JSON_COUNT)->count;
	if (!loader.bad_member && version != JSON_FORMAT_VERSION)
		return xasprintf("it has format %" PRIu64
				 ", and this gemgl reads format %d",
				 version, JSON_FORMAT_VERSION);

	saved->is_snapshot =
		optional(&loader, root, "snapshot", JSON_BOOL)->is_true;
	saved->is_complete =
		required(&loader, root, "complete", JSON_BOOL)->is_true;
	add_texts(&loader, &saved->gaps, root, "unchecked", "message");
	if (saved->is_snapshot)
		read_snapshot(&loader, root);
	else
		read_report(&loader, root);
	if (loader.bad_member)
		return xasprintf(
			"a member \"%s\" is missing or has a wrong value",
			loader.bad_member);
	merge_repeats(saved);
	return NULL;
}

void saved_clear(struct saved *saved)
{
	for (size_t i = 0; i < saved->count; i++)
		clear_entry(&saved->entries[i]);
	free(saved->entries);
	text_set_clear(&saved->gaps);
	json_clear(&saved->root);
	free(saved->text);
}

static bool lists(const struct saved *saved, const char *key, const char *word)
{
	const struct json_value *list = json_member(&saved->root, key);

	for (size_t i = 0; i < list->length; i++)
		if (list->items[i].type == JSON_STRING &&
		    !strcmp(list->items[i].text, word))
			return true;
	return false;
}

static bool is_set(const struct saved *saved, const char *key)
{
	const struct json_value *flag = json_member(&saved->root, key);

	return flag->type == JSON_BOOL && flag->is_true;
}

static bool has_checked(const struct saved *saved, const char *object)
{
	if (is_of_first_release(saved))
		return !strcmp(object, kinds[KIND_BUFFER].noun);
	return lists(saved, "checked", object);
}

const char *saved_overlooks(const struct saved *saved,
			    const struct entry *entry)
{
	struct finding known = {};
	bool is_known;

	if (entry->object && !has_checked(saved, entry->object))
		return entry_noun(entry, 0);
	if (!entry->kind)
		return NULL;
	if (entry->is_rerun)
		return json_member(&saved->root, "fail_each")->length ?
			       NULL :
			       "failing allocations";
	is_known = finding_kind_named(entry->kind, &known.kind);
	if ((entry->is_warning || (is_known && finding_info(&known)->severity ==
						       SEVERITY_WARNING)) &&
	    !lists(saved, "warnings_checked", entry->kind))
		return entry->kind;
	if (is_known && finding_is_leak(&known) && is_set(saved, "stopped"))
		return "leaks";
	if (known.kind == FINDING_GROWTH && !is_set(saved, "growth_judged"))
		return entry->kind;
	return NULL;
}
