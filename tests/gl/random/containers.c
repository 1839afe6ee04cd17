// SPDX-License-Identifier: MIT
/* Operations on what can hold a buffer: arrays, feedback, textures, stack. */
#include <string.h>

#include "paint.h"
#include "script.h"

static struct vertex_array *any_array(void)
{
	return &here->arrays[CHOOSE("array", below(CONTAINERS))];
}

static void bind_array(void)
{
	struct vertex_array *array = any_array();

	if (array != here->arrays && !array->name)
		glGenVertexArrays(1, &array->name);
	if (TRY(glBindVertexArray(array->name)))
		here->array = array;
}

static void delete_array(void)
{
	struct vertex_array *array = any_array();

	/* Mesa reuses these names, and a pop would find the new array. */
	if (!array->name || here->depth)
		return;
	TRY(glDeleteVertexArrays(1, &array->name));
	*array = (struct vertex_array){ 0 };
	if (here->array == array)
		here->array = here->arrays;
}

static void set_pointer(void)
{
	GLuint index = any_index();
	GLint size = CHOOSE("size", 4, 4, 4, 3, 1, 7);
	void *offset = BUFFER_OFFSET(CHOOSE("offset", 0, 4, LARGEST_OFFSET));

	if (one_in(2))
		bind_buffer(GL_ARRAY_BUFFER, any_name());
	TRY(glVertexAttribPointer(index, size, GL_UNSIGNED_BYTE, GL_TRUE, 0,
				  offset));
	/* Mesa reports a missing array or buffer, and sets the pointer too. */
	if (index < INDICES && size <= 4)
		here->array->slots[index] = *model_binding(GL_ARRAY_BUFFER);
}

static void set_legacy_pointer(void)
{
	GLsizei stride = CHOOSE("stride", 0, 16, 16, -1);
	unsigned int kind = below(LEGACY_ARRAYS);

	if (kind == 0)
		TRY(glVertexPointer(2, GL_FLOAT, stride, NULL));
	else if (kind == 1)
		TRY(glNormalPointer(GL_FLOAT, stride, NULL));
	else
		TRY(glTexCoordPointer(2, GL_FLOAT, stride, NULL));
	/* The same goes for a bad stride. */
	here->array->slots[INDICES + kind] = *model_binding(GL_ARRAY_BUFFER);
}

static void bind_vertex_buffer(void)
{
	bool direct = current->flags & DESKTOP && one_in(2);
	struct vertex_array *array = direct ? any_array() : here->array;
	GLuint index = any_index(), name = any_name();
	GLintptr offset = any_offset();

	/* Mesa takes a name that is already there for the object that is. */
	if (index < INDICES && array->slots[index] &&
	    array->slots[index]->deleted && array->slots[index]->name == name)
		return;
	if (direct && !array->name)
		return;
	if (direct ? TRY(glVertexArrayVertexBuffer(array->name, index, name,
						   offset, 4)) :
		     TRY(glBindVertexBuffer(index, name, offset, 4)))
		array->slots[index] = model_object(name);
}

static void attach_directly(void)
{
	struct vertex_array *array = any_array();
	GLuint name = any_name(), index;
	GLintptr offset;

	if (!array->name)
		return;
	if (current->flags & CORE || one_in(2)) {
		if (TRY(glVertexArrayElementBuffer(array->name, name)))
			array->elements = model_object(name);
		return;
	}
	index = any_index();
	offset = any_offset();
	TRY(glVertexArrayVertexAttribOffsetEXT(array->name, name, index, 4,
					       GL_UNSIGNED_BYTE, GL_TRUE, 0,
					       offset));
	if (index < INDICES && (offset >= 0 || !name))
		array->slots[index] = model_object(name);
}

static struct feedback *any_feedback(void)
{
	return &here->feedbacks[CHOOSE("feedback", below(CONTAINERS))];
}

static void bind_feedback(void)
{
	struct feedback *feedback = any_feedback();

	if (feedback != here->feedbacks && !feedback->name)
		glGenTransformFeedbacks(1, &feedback->name);
	if (TRY(glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback->name)))
		here->feedback = feedback;
}

static void delete_feedback(void)
{
	struct feedback *feedback = any_feedback();

	if (!feedback->name)
		return;
	TRY(glDeleteTransformFeedbacks(1, &feedback->name));
	*feedback = (struct feedback){ 0 };
	if (here->feedback == feedback)
		here->feedback = here->feedbacks;
}

static void attach_to_feedback(void)
{
	struct feedback *feedback = any_feedback();
	GLuint index = any_index(), name = any_name();

	if (!feedback->name)
		feedback = here->feedbacks;
	/* For a name that was never bound, Mesa attaches a placeholder. */
	if (name && !glIsBuffer(name))
		name = ~name;
	if (one_in(2) ? TRY(glTransformFeedbackBufferBase(feedback->name, index,
							  name)) :
			TRY(glTransformFeedbackBufferRange(
				feedback->name, index, name, any_offset(), 16)))
		feedback->slots[index] = model_object(name);
}

static struct texture **any_texture(void)
{
	return &model_textures[CHOOSE("texture", below(CONTAINERS))];
}

static void bind_texture(void)
{
	struct texture **texture = any_texture();
	GLuint name;

	if (!*texture) {
		glGenTextures(1, &name);
		*texture = model_new_texture(name);
	}
	if (TRY(glBindTexture(GL_TEXTURE_BUFFER, (*texture)->name)))
		here->texture = *texture;
}

static void delete_texture(void)
{
	struct texture **texture = any_texture();

	if (!*texture)
		return;
	TRY(glDeleteTextures(1, &(*texture)->name));
	if (here->texture == *texture)
		here->texture = NULL;
	*texture = NULL;
}

static void attach_to_texture(void)
{
	GLenum format = CHOOSE("format", GL_RGBA8, GL_RGBA8, GL_R16F, GL_RGB8);
	struct texture *texture = *any_texture();
	GLuint name = any_name();
	bool attached;

	if (!here->texture)
		bind_texture();
	if (texture && current->flags & DESKTOP && one_in(3)) {
		attached = TRY(glTextureBuffer(texture->name, format, name));
	} else {
		texture = here->texture;
		if (one_in(2))
			attached = TRY(
				glTexBuffer(GL_TEXTURE_BUFFER, format, name));
		else
			attached = TRY(glTexBufferRange(
				GL_TEXTURE_BUFFER, format, name, any_offset(),
				CHOOSE("size", 16, 64, 4096, 0)));
	}
	if (attached)
		texture->buffer = model_object(name);
}

static void push_state(void)
{
	struct saved_state *saved = &here->stack[here->depth];
	GLbitfield mask = CHOOSE("mask", 1, 2, 3);

	if (here->depth == STACK_DEPTH || !TRY(glPushClientAttrib(mask)))
		return;
	here->depth++;
	*saved = (struct saved_state){ .mask = mask };
	if (mask & GL_CLIENT_PIXEL_STORE_BIT) {
		saved->pack = *model_binding(GL_PIXEL_PACK_BUFFER);
		saved->unpack = *model_binding(GL_PIXEL_UNPACK_BUFFER);
	}
	if (mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
		saved->array = *here->array;
		saved->vertices = *model_binding(GL_ARRAY_BUFFER);
	}
}

/*
 * GL does not say what a pop does with a buffer that was deleted meanwhile.
 * Mesa binds its name again for the default array. For another array it
 * binds nothing, unless the name has become a buffer again.
 */
static void restore_binding(GLenum target, const struct object *saved)
{
	if (saved && here->array->name && !glIsBuffer(saved->name))
		return;
	*model_binding(target) = model_object(saved ? saved->name : 0);
}

static void pop_state(void)
{
	struct saved_state *saved =
		here->depth ? &here->stack[here->depth - 1] : NULL;

	/* If that name is gone, Mesa does not restore the array's pointers. */
	if (saved && saved->array.name && saved->vertices)
		bind_buffer(GL_ARRAY_BUFFER, saved->vertices->name);
	if (!TRY(glPopClientAttrib()))
		return;
	saved = &here->stack[--here->depth];
	if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
		*model_binding(GL_PIXEL_PACK_BUFFER) = saved->pack;
		*model_binding(GL_PIXEL_UNPACK_BUFFER) = saved->unpack;
	}
	if (!(saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT))
		return;
	here->array = here->arrays;
	while (here->array->name != saved->array.name)
		here->array++;
	restore_binding(GL_ARRAY_BUFFER, saved->vertices);
	memcpy(here->array->slots, saved->array.slots,
	       sizeof(saved->array.slots));
	restore_binding(GL_ELEMENT_ARRAY_BUFFER, saved->array.elements);
}

static void query_attachments(void)
{
	static const GLenum queries[] = { GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
					  GL_TEXTURE_BUFFER_OFFSET,
					  GL_TEXTURE_BUFFER_SIZE,
					  GL_TEXTURE_WIDTH };
	GLint values[ARRAY_SIZE(queries)] = { 0 };

	for (GLuint i = 0; i < INDICES; i++)
		note_name("attribute", attribute_buffer(i));
	note_name("legacy", get_integer(GL_NORMAL_ARRAY_BUFFER_BINDING));
	succeeded("glGetIntegerv");
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++)
		TRY(glGetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, queries[i],
					     &values[i]));
	note_name("texels", values[0]);
	NOTE("%d,%d,%d", values[1], values[2], values[3]);
}

const struct operation container_operations[] = {
	{ bind_array, 8, EVERY_API },
	{ delete_array, 2, EVERY_API },
	{ set_pointer, 14, EVERY_API },
	{ set_legacy_pointer, 4, COMPAT },
	{ bind_vertex_buffer, 8, EVERY_API },
	{ attach_directly, 5, DESKTOP },
	{ bind_feedback, 4, EVERY_API },
	{ delete_feedback, 1, EVERY_API },
	{ attach_to_feedback, 3, DESKTOP },
	{ bind_texture, 3, EVERY_API },
	{ delete_texture, 1, EVERY_API },
	{ attach_to_texture, 8, EVERY_API },
	{ push_state, 2, COMPAT },
	{ pop_state, 3, COMPAT },
	{ query_attachments, 8, EVERY_API },
	{ 0 },
};
