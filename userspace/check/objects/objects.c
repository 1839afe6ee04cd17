// SPDX-License-Identifier: MIT
#include "check/objects/objects.h"

#include "check/objects/history.h"
#include "check/objects/stores.h"
#include "check/objects/usage.h"
#include "check/record/findings.h"
#include "check/record/ledger.h"
#include "check/stack/stack.h"

static struct lookup groups; /* By the library's identifier. */
static struct lookup names; /* By group and name. */
static struct lookup objects; /* By the library's identifier. */
static uint32_t group_serial;
static uint64_t held_count;

#define POINTER_KEY(pointer) LOOKUP_KEY((uintptr_t)(pointer), 0)

static struct ledger_group *find_group(const void *id)
{
	return ledger_at(lookup_get(&groups, POINTER_KEY(id)));
}

static struct ledger_group *get_group(const void *id)
{
	struct ledger_group *group = find_group(id);

	if (!group && (group = ledger_alloc(RECORD_GROUP, sizeof(*group)))) {
		group->serial = ++group_serial;
		ledger_index(&groups, POINTER_KEY(id), group->head.ref);
	}
	return group;
}

static struct ledger_buffer *find_name(const struct ledger_group *group,
				       uint32_t name)
{
	return ledger_at(lookup_get(&names, LOOKUP_KEY(group->serial, name)));
}

struct ledger_buffer *buffers_find(const struct observed *observed)
{
	return ledger_at(lookup_get(&objects, POINTER_KEY(observed->object)));
}

static struct ledger_buffer *add_name(struct ledger_group *group, uint32_t name,
				      bool generated)
{
	struct ledger_buffer *next = ledger_at(group->first);
	struct ledger_buffer *buffer =
		ledger_alloc(RECORD_BUFFER, sizeof(*buffer));

	if (!buffer)
		return NULL;
	buffer->name = name;
	buffer->flags = generated ? BUFFER_GENERATED : 0;
	buffer->created = stack_of_call();
	buffer->next = group->first;
	if (next)
		next->previous = buffer->head.ref;
	group->first = buffer->head.ref;
	ledger_index(&names, LOOKUP_KEY(group->serial, name), buffer->head.ref);
	return buffer;
}

static void set_label(struct ledger_buffer *buffer, const char *label)
{
	struct ledger_stack *created = ledger_at(buffer->created);

	ledger_free(buffer->label);
	buffer->label = ledger_add_text(label);
	if (created && !created->label)
		created->label = ledger_add_text(label);
}

static void add_object(struct ledger_buffer *buffer,
		       const struct observed *observed)
{
	if (!buffer)
		return;
	buffer->flags |= BUFFER_HAS_OBJECT;
	buffer->object = (uintptr_t)observed->object;
	set_label(buffer, observed->label);
	ledger_index(&objects, POINTER_KEY(observed->object), buffer->head.ref);
	ledger->buffers_created++;
	usage_change(buffer->created, 1, 0);
}

static void remove_buffer(struct ledger_group *group,
			  struct ledger_buffer *buffer)
{
	struct ledger_buffer *previous = ledger_at(buffer->previous);
	struct ledger_buffer *next = ledger_at(buffer->next);

	*(previous ? &previous->next : &group->first) = buffer->next;
	if (next)
		next->previous = buffer->previous;
	if (buffer->flags & BUFFER_DELETED)
		held_count--;
	else
		lookup_remove(&names, LOOKUP_KEY(group->serial, buffer->name));
	if (buffer->flags & BUFFER_HAS_OBJECT) {
		lookup_remove(&objects, LOOKUP_KEY(buffer->object, 0));
		stores_drop(buffer);
		usage_change(buffer->created, -1, 0);
	}
	ledger_free(buffer->label);
	ledger_free(buffer->holders);
	ledger_free(buffer->head.ref);
}

/* Of a name that is not in use: did GL ever hand it out? */
static bool was_generated(const struct ledger_group *group, uint32_t name)
{
	const struct deleted_name *deleted = history_find(group->serial, name);

	if (deleted)
		return deleted->generated;
	/* Too long ago, but generated names rise one by one. */
	return !group->has_own_names && name >= group->lowest_generated &&
	       name <= group->highest_generated;
}

static void report_name(const struct ledger_group *group,
			struct occurrence *occurrence)
{
	const struct deleted_name *deleted =
		history_find(group->serial, occurrence->name);

	occurrence->stacks[STACK_AT] = stack_of_call();
	if (deleted) {
		occurrence->size = deleted->size;
		occurrence->label = ledger_text(deleted->label);
		occurrence->stacks[STACK_DELETED] = deleted->deleted;
		occurrence->stacks[STACK_CREATED] = deleted->created;
	}
	findings_add(occurrence);
}

/* A program that picks its own names may use one again. That is no finding. */
static bool check_bind(const struct ledger_group *group, uint32_t name)
{
	if (!was_generated(group, name))
		return false;
	report_name(group, &(struct occurrence){ .kind = FINDING_BIND_DELETED,
						 .name = name });
	return true;
}

static void generate(struct ledger_group *group, uint32_t name)
{
	if (!group->lowest_generated || name < group->lowest_generated)
		group->lowest_generated = name;
	if (name > group->highest_generated)
		group->highest_generated = name;
	add_name(group, name, true);
}

static void delete_name(struct ledger_group *group,
			struct ledger_buffer *buffer)
{
	if (!buffer)
		return;
	buffer->deleted = stack_of_call();
	history_add(group->serial, buffer);
	lookup_remove(&names, LOOKUP_KEY(group->serial, buffer->name));
	buffer->flags |= BUFFER_DELETED;
	held_count++;
	if (!(buffer->flags & BUFFER_HAS_OBJECT))
		remove_buffer(group, buffer);
}

static void object_event(enum observed_event event,
			 const struct observed *observed)
{
	struct ledger_buffer *buffer = buffers_find(observed);

	if (!buffer)
		return;
	if (event == OBSERVED_RESIZED) {
		stores_set(buffer, observed);
	} else if (event == OBSERVED_LABELLED) {
		set_label(buffer, observed->label);
	} else {
		remove_buffer(find_group(observed->group), buffer);
	}
}

void buffers_event(enum observed_event event, const struct observed *observed)
{
	uint32_t name = observed->name;
	struct ledger_group *group;
	bool generated;

	/* DESTROYED also comes after a group's end, and must not revive it. */
	if (event == OBSERVED_RESIZED || event == OBSERVED_LABELLED ||
	    event == OBSERVED_DESTROYED) {
		object_event(event, observed);
		return;
	}
	group = get_group(observed->group);
	if (!group)
		return;

	switch (event) {
	case OBSERVED_GENERATED:
		generate(group, name);
		break;
	case OBSERVED_CREATED:
		add_object(find_name(group, name), observed);
		break;
	case OBSERVED_CREATED_UNGENERATED:
		generated = check_bind(group, name);
		group->has_own_names |= !generated;
		add_object(add_name(group, name, generated), observed);
		break;
	case OBSERVED_BIND_REFUSED:
		check_bind(group, name);
		break;
	case OBSERVED_DELETED:
		delete_name(group, find_name(group, name));
		break;
	default:
		break;
	}
}

/* In the order that reports give them. */
static const enum kind mistaken_for[] = { KIND_VERTEX_ARRAY, KIND_FRAMEBUFFER,
					  KIND_TEXTURE, KIND_RENDERBUFFER };

void buffers_stray_delete(const void *id, uint32_t name, uint32_t live_as)
{
	struct ledger_group *group = get_group(id);
	char others[LEDGER_TEXT_SIZE] = "";
	struct occurrence occurrence = {
		.kind = FINDING_UNKNOWN_DELETE,
		.name = name,
		.others = others,
	};

	if (!group || !name)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(mistaken_for); i++)
		if (live_as & BIT(mistaken_for[i]))
			text_list_add(others, kinds[mistaken_for[i]].noun);
	if (history_find(group->serial, name) || was_generated(group, name))
		occurrence.kind = FINDING_DOUBLE_DELETE;
	report_name(group, &occurrence);
}

void buffers_held(const struct observed *observed, const char *holder)
{
	struct ledger_buffer *buffer = buffers_find(observed);
	struct ledger_text *holders;

	if (!buffer)
		return;
	holders = ledger_at(buffer->holders);
	if (holders)
		text_list_add(holders->text, holder);
	else
		buffer->holders = ledger_add_text(holder);
}

static void report_survivor(const struct ledger_buffer *buffer)
{
	bool deleted = buffer->flags & BUFFER_DELETED;

	if (!ledger_buffer_is_finding(buffer))
		return;
	findings_add(&(struct occurrence){
		.kind = deleted ? FINDING_HELD : FINDING_LEAK,
		.name = buffer->name,
		.size = stores_claim(buffer),
		.stacks[STACK_CREATED] = buffer->created,
		.stacks[STACK_ALLOCATED] = buffer->allocated,
		.stacks[STACK_DELETED] = buffer->deleted,
		.label = ledger_text(buffer->label),
		.others = ledger_text(buffer->holders),
	});
}

void buffers_group_ending(const void *id)
{
	struct ledger_group *group = find_group(id);

	if (!group)
		return;
	while (group->first) {
		struct ledger_buffer *buffer = ledger_at(group->first);

		report_survivor(buffer);
		remove_buffer(group, buffer);
	}
	lookup_remove(&groups, POINTER_KEY(id));
	ledger_free(group->head.ref);
}

bool buffers_any_held(void)
{
	return held_count;
}

void buffers_forget(void)
{
	lookup_clear(&groups);
	lookup_clear(&names);
	lookup_clear(&objects);
	stores_forget();
	held_count = 0;
}
