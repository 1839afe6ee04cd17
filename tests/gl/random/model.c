// SPDX-License-Identifier: MIT
#include "model.h"

struct model_context model_contexts[CONTEXTS], *here;
struct texture *model_textures[CONTAINERS];

static struct object objects[512];
static struct texture textures[CONTAINERS + CONTEXTS + 1];

struct object *model_object(GLuint name)
{
	struct object *unused = NULL;

	if (!name)
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(objects); i++) {
		if (!objects[i].in_use)
			unused = &objects[i];
		else if (objects[i].name == name && !objects[i].deleted)
			return &objects[i];
	}
	CHECK(unused);
	*unused = (struct object){ .name = name, .in_use = true };
	return unused;
}

static bool texture_is_held(const struct texture *texture)
{
	for (int i = 0; i < CONTAINERS; i++)
		if (model_textures[i] == texture)
			return true;
	for (int i = 0; i < CONTEXTS; i++)
		if (model_contexts[i].texture == texture)
			return true;
	return false;
}

struct texture *model_new_texture(GLuint name)
{
	struct texture *texture = textures;

	while (texture_is_held(texture))
		texture++;
	*texture = (struct texture){ .name = name };
	return texture;
}

static int row_of(GLenum target)
{
	for (int i = 0; i < TARGET_COUNT; i++)
		if (targets[i].target == target)
			return i;
	FAIL("GL accepted the target %#x", target);
}

struct object **model_binding(GLenum target)
{
	if (target == GL_ELEMENT_ARRAY_BUFFER)
		return &here->array->elements;
	return &here->bound[row_of(target)];
}

struct object **model_indexed(GLenum target, GLuint index)
{
	CHECK(index < INDICES);
	if (target == GL_TRANSFORM_FEEDBACK_BUFFER)
		return &here->feedback->slots[index];
	return &here->indexed[row_of(target)][index];
}

static void detach(struct object **slots, size_t count, struct object *object)
{
	for (size_t i = 0; i < count; i++)
		if (slots[i] == object)
			slots[i] = NULL;
}

void model_delete(GLuint name)
{
	struct object *object = model_object(name);

	if (!object)
		return;
	object->deleted = true;
	detach(here->bound, TARGET_COUNT, object);
	for (int i = 0; i < TARGET_COUNT; i++)
		detach(here->indexed[i], INDICES, object);
	detach(&here->array->elements, 1, object);
	detach(here->array->slots, INDICES + LEGACY_ARRAYS, object);
	detach(here->feedback->slots, INDICES, object);
}

static void reach(struct object *const *slots, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (slots[i])
			slots[i]->reached = true;
}

static void reach_array(const struct vertex_array *array)
{
	reach(&array->elements, 1);
	reach(array->slots, INDICES + LEGACY_ARRAYS);
}

static void reach_context(const struct model_context *context)
{
	reach(context->bound, TARGET_COUNT);
	for (int i = 0; i < TARGET_COUNT; i++)
		reach(context->indexed[i], INDICES);
	for (int i = 0; i < CONTAINERS; i++) {
		reach_array(&context->arrays[i]);
		reach(context->feedbacks[i].slots, INDICES);
	}
	for (int i = 0; i < context->depth; i++) {
		reach_array(&context->stack[i].array);
		reach(&context->stack[i].vertices, 1);
		reach(&context->stack[i].pack, 1);
		reach(&context->stack[i].unpack, 1);
	}
}

void model_count(uint64_t *stores, uint64_t *bytes)
{
	for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
		objects[i].reached = objects[i].in_use && !objects[i].deleted;
	for (int i = 0; i < CONTEXTS; i++)
		reach_context(&model_contexts[i]);
	for (size_t i = 0; i < ARRAY_SIZE(textures); i++)
		if (texture_is_held(&textures[i]))
			reach(&textures[i].buffer, 1);

	*stores = *bytes = 0;
	for (size_t i = 0; i < ARRAY_SIZE(objects); i++) {
		objects[i].in_use = objects[i].reached;
		if (objects[i].in_use && objects[i].size) {
			++*stores;
			*bytes += objects[i].size;
		}
	}
}
