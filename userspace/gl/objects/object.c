// SPDX-License-Identifier: MIT
#include "gl/objects/object.h"

#include <string.h>

#include "device/board.h"
#include "gl/buffers/buffer.h"

static _Atomic uint64_t alive[KIND_COUNT];

uint64_t objects_alive(enum kind kind)
{
	return alive[kind];
}

/* Texture 0 has a record for its storage, and is nobody's to delete. */
static void count(const struct object *object, int change)
{
	alive[object->kind] += object->name ? change : 0;
	if (is_selected(object->kind))
		board_show_objects(object->kind, &alive[object->kind]);
}

struct observed observed_in(const struct object_scope *scope, enum kind kind,
			    uintptr_t name)
{
	return (struct observed){
		.kind = kind,
		.name = name,
		.scope = scope->id,
		.group = scope->group,
	};
}

struct observed observed_object(const struct object *object)
{
	struct observed observed =
		observed_in(object->scope, object->kind, object->name);

	observed.object = object->exists ? object->identity : NULL;
	observed.size = image_size(object->image);
	observed.store = object->image;
	observed.label = object->label;
	if (object->kind == KIND_CONTEXT)
		observed.group =
			((const struct context *)object->identity)->group;
	return observed;
}

void object_tell(const struct object *object, enum observed_event event)
{
	if (has_events(object->kind)) {
		struct observed observed = observed_object(object);

		observed.shape = object->kind == KIND_SURFACE && object->image ?
					 &object->image->shape :
					 &object->shape;
		observer->object(event, &observed);
	}
}

static void forget_name(struct object *object)
{
	if (object->names)
		table_remove(object->names, object->name);
	object->names = NULL;
}

static size_t record_size(enum kind kind)
{
	if (kind == KIND_VERTEX_ARRAY)
		return sizeof(struct vertex_array);
	return kind == KIND_FEEDBACK ? sizeof(struct feedback) :
				       sizeof(struct object);
}

struct object *object_add(struct object_scope *scope, struct table *names,
			  enum kind kind, uintptr_t name)
{
	struct object *object = names ? table_get(names, name) : NULL;

	/* Mesa has given out a name whose deletion we have yet to record. */
	if (object) {
		forget_name(object);
		if (!object->deleted)
			object_delete(object);
	}

	object = calloc(1, record_size(kind));
	if (!object || (names && !table_insert(names, name, object))) {
		free(object);
		return NULL;
	}
	*object = (struct object){ .kind = kind,
				   .refs = 1,
				   .name = name,
				   .identity = object,
				   .scope = scope,
				   .names = names };
	table_init(&object->holds);
	list_add(&object->link, &scope->objects);
	return object;
}

void object_create(struct object *object, enum observed_event how)
{
	object->exists = true;
	count(object, 1);
	object_tell(object, how);
	if (object->label)
		object_tell(object, OBSERVED_LABELLED);
}

static void destroy(struct object *object)
{
	forget_name(object);
	list_remove(&object->link);
	if (object->exists) {
		count(object, -1);
		object_tell(object, OBSERVED_DESTROYED);
	}
	holds_fini(&object->holds);
	buffer_unref(object->scope->group, object->buffer);
	image_unref(object->image);
	free(object->details);
	free(object->label);
	free(object);
}

void object_unref(struct object *object)
{
	if (object && !--object->refs)
		destroy(object);
}

void object_delete(struct object *object)
{
	/* These two keep their names for as long as they are held. */
	if (object->kind != KIND_SHADER && object->kind != KIND_PROGRAM)
		forget_name(object);
	object->deleted = true;
	object_tell(object, OBSERVED_DELETED);
	object_unref(object);
}

void object_move(struct object *object, struct object_scope *scope)
{
	bool existed = object->exists;

	object_tell(object, OBSERVED_DELETED);
	if (existed) {
		object_tell(object, OBSERVED_DESTROYED);
		count(object, -1);
	}
	object->exists = false;
	object->scope = scope;
	list_remove(&object->link);
	list_add(&object->link, &scope->objects);
	object_tell(object, OBSERVED_GENERATED);
	if (existed)
		object_create(object, OBSERVED_CREATED);
}

void object_set_image(struct object *object, struct image *image)
{
	struct image *old = object->image;

	object->image = image;
	object_tell(object, OBSERVED_RESIZED);
	image_unref(old);
}

static void label_image(const struct object *object)
{
	if (image_if_unshared(object->image))
		device_label_charge(&object->image->charge, object->label);
}

void object_commit_store(struct object *object, uint64_t size,
			 struct reservation *reservation)
{
	image_commit(&object->image, size, reservation);
	if (object->label)
		label_image(object);
	object_tell(object, OBSERVED_RESIZED);
}

void object_set_label(struct object *object, const char *label)
{
	free(object->label);
	object->label = *label ? strdup(label) : NULL;
	label_image(object);
	if (object->exists)
		object_tell(object, OBSERVED_LABELLED);
}

bool hold_set(struct table *holds, uintptr_t place, struct object *object)
{
	struct table_entry *entry = table_probe(holds, place);
	struct object *old = entry->value;

	if (object == old)
		return true;
	if (!object)
		table_erase(holds, entry);
	else if (old)
		entry->value = object;
	else if (!table_insert(holds, place, object))
		return false;
	if (object) {
		object->refs++;
		object->last_place = place;
	}
	object_unref(old);
	return true;
}

static uintptr_t place_of(const struct table *holds,
			  const struct object *object)
{
	if (table_get(holds, object->last_place) == object)
		return object->last_place;
	table_for_each(entry, holds)
		if (entry->value == object)
			return entry->name;
	return 0;
}

void holds_remove(struct table *holds, const struct object *object)
{
	uintptr_t place;

	/* The last reference is its name's. */
	while (object->refs > 1 && (place = place_of(holds, object)))
		hold_set(holds, place, NULL);
}

void holds_fini(struct table *holds)
{
	table_for_each(entry, holds)
		object_unref(entry->value);
	table_fini(holds);
}

void scope_init(struct object_scope *scope, const void *id, struct group *group)
{
	scope->id = id;
	scope->group = group;
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		table_init(&scope->names[kind]);
	list_init(&scope->objects);
}

void scope_fini(struct object_scope *scope)
{
	struct object *object;

	/* Nothing outside holds them by now, but they may hold each other. */
	list_for_each_entry(object, &scope->objects, link)
		object->refs++;
	list_for_each_entry(object, &scope->objects, link)
		holds_fini(&object->holds);
	list_for_each_entry(object, &scope->objects, link)
		destroy(object);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		table_fini(&scope->names[kind]);
}
