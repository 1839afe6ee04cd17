// SPDX-License-Identifier: MIT
/* Operations on names and on the context's own binding points. */
#include <stdlib.h>

#include "script.h"

static GLenum any_indexed_target(void)
{
	if (one_in(40))
		return CHOOSE("target", GL_ARRAY_BUFFER);
	return CHOOSE("target", GL_UNIFORM_BUFFER, GL_SHADER_STORAGE_BUFFER,
		      GL_ATOMIC_COUNTER_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER);
}

bool bind_buffer(GLenum target, GLuint name)
{
	if (!TRY(glBindBuffer(target, name)))
		return false;
	*model_binding(target) = model_object(name);
	return true;
}

static void model_bind_indexed(GLenum target, GLuint index, GLuint name)
{
	*model_binding(target) = model_object(name);
	*model_indexed(target, index) = model_object(name);
}

bool bind_base(GLenum target, GLuint index, GLuint name)
{
	if (!TRY(glBindBufferBase(target, index, name)))
		return false;
	model_bind_indexed(target, index, name);
	return true;
}

/*
 * When Mesa takes a deleted buffer off an indexed binding, it also clears the
 * plain binding, whichever buffer that has. GL does not, so clear it first.
 */
static void avoid_plain_binding_loss(GLuint name)
{
	static const GLenum indexed[] = { GL_UNIFORM_BUFFER,
					  GL_SHADER_STORAGE_BUFFER,
					  GL_ATOMIC_COUNTER_BUFFER,
					  GL_TRANSFORM_FEEDBACK_BUFFER };
	const struct object *object = model_object(name);

	for (size_t i = 0; object && i < ARRAY_SIZE(indexed); i++)
		for (GLuint index = 0; index < INDICES; index++)
			if (*model_indexed(indexed[i], index) == object &&
			    *model_binding(indexed[i]) != object)
				bind_buffer(indexed[i], 0);
}

static void renew_name(void)
{
	GLuint *name = &names[below(NAMES)];

	/* Stale names are worth having, but should not be the usual case. */
	for (int i = 0; i < NAMES && glIsBuffer(*name); i++)
		name = &names[below(NAMES)];
	note_name("name", *name);
	avoid_plain_binding_loss(*name);
	if (TRY(glDeleteBuffers(1, name)))
		model_delete(*name);
	if (current->flags & DESKTOP && one_in(2))
		TRY(generate_fresh(glCreateBuffers, name));
	else
		TRY(generate_fresh(glGenBuffers, name));
	name_generated(*name);
}

static void delete_names(void)
{
	GLsizei count = CHOOSE("count", 1, 1, 1, 1, 2, 3, 0, -1);
	GLuint list[] = { any_name(), any_name(), any_name() };

	CHECK(count <= (GLsizei)ARRAY_SIZE(list));
	for (GLsizei i = 0; i < count; i++)
		avoid_plain_binding_loss(list[i]);
	if (TRY(glDeleteBuffers(count, list)))
		for (GLsizei i = 0; i < count; i++)
			model_delete(list[i]);
}

static void bind_plain(void)
{
	GLenum target = any_target();

	bind_buffer(target, any_name());
}

static void bind_indexed(void)
{
	GLenum target = any_indexed_target();
	GLuint index = any_index(), name = any_name();
	GLsizeiptr size = CHOOSE("size", 16, 16, 64, 64, 4096, 6, 0, -4);
	/* Mesa accepts a negative offset here, and then reads from it. */
	GLintptr offset = labs(any_offset());

	if (one_in(2))
		bind_base(target, index, name);
	else if (TRY(glBindBufferRange(target, index, name, offset, size)))
		model_bind_indexed(target, index, name);
}

/* An entry with an error is passed over, and the others are still bound. */
static void bind_many(void)
{
	GLenum target = any_indexed_target();
	GLuint first = CHOOSE("first", 0, 0, 1, 2, 1000);
	GLuint list[] = { any_name(), any_name() };
	GLintptr offsets[] = { CHOOSE("offset", 0, 64, 64, -64), 0 };
	GLsizeiptr sizes[] = { 64, CHOOSE("size", 16, 16, 16, 0) };
	bool ranges = one_in(2), unbind = one_in(8);

	/* Mesa takes a name that is already there for the object that is. */
	for (GLuint i = 0; target != GL_ARRAY_BUFFER && first != 1000 && i < 2;
	     i++) {
		const struct object *old = *model_indexed(target, first + i);

		if (old && old->deleted && old->name == list[i])
			return;
	}
	if (ranges)
		TRY(glBindBuffersRange(target, first, 2, unbind ? NULL : list,
				       offsets, sizes));
	else
		TRY(glBindBuffersBase(target, first, 2, unbind ? NULL : list));
	if (target == GL_ARRAY_BUFFER || first == 1000)
		return;

	for (int i = 0; i < 2; i++) {
		struct object **slot = model_indexed(target, first + i);

		if (unbind)
			*slot = NULL;
		else if ((!list[i] || glIsBuffer(list[i])) &&
			 (!ranges || (offsets[i] >= 0 && sizes[i] > 0)))
			*slot = model_object(list[i]);
	}
}

static void query_bindings(void)
{
	static const GLenum ranges[][3] = {
		{ GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START,
		  GL_UNIFORM_BUFFER_SIZE },
		{ GL_SHADER_STORAGE_BUFFER_BINDING,
		  GL_SHADER_STORAGE_BUFFER_START,
		  GL_SHADER_STORAGE_BUFFER_SIZE },
		{ GL_ATOMIC_COUNTER_BUFFER_BINDING,
		  GL_ATOMIC_COUNTER_BUFFER_START,
		  GL_ATOMIC_COUNTER_BUFFER_SIZE },
		{ GL_TRANSFORM_FEEDBACK_BUFFER_BINDING,
		  GL_TRANSFORM_FEEDBACK_BUFFER_START,
		  GL_TRANSFORM_FEEDBACK_BUFFER_SIZE },
		{ GL_VERTEX_BINDING_BUFFER, GL_VERTEX_BINDING_OFFSET,
		  GL_VERTEX_BINDING_STRIDE },
	};
	GLuint index = any_index();

	for (int i = 0; i < NAMES; i++)
		NOTE("%d", glIsBuffer(names[i]));
	for (int i = 0; i < TARGET_COUNT; i++)
		note_name("bound", get_integer(targets[i].query));
	succeeded("glGetIntegerv");
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		note_name("indexed", get_indexed(ranges[i][0], index));
		NOTE("%d,%d", get_indexed(ranges[i][1], index),
		     get_indexed(ranges[i][2], index));
	}
	succeeded("glGetIntegeri_v");
}

static void label(void)
{
	GLuint name = any_name();
	GLsizei length = -1;
	char text[16] = "unset";

	/* Mesa gives all names that were never bound one label between them. */
	if (name && !glIsBuffer(name))
		name = ~name;
	if (one_in(2)) {
		/* It also sets a label that it has refused as too long. */
		TRY(glObjectLabel(GL_BUFFER, name, CHOOSE("length", -1, 0, 3),
				  one_in(5) ? NULL : "a label"));
		return;
	}
	TRY(glGetObjectLabel(GL_BUFFER, name, CHOOSE("room", 16, 16, 4, 0, -1),
			     &length, one_in(5) ? NULL : text));
	NOTE("%d,\"%s\"", length, text);
}

const struct operation binding_operations[] = {
	{ renew_name, 8, EVERY_API },  { delete_names, 3, EVERY_API },
	{ bind_plain, 40, EVERY_API }, { bind_indexed, 20, EVERY_API },
	{ bind_many, 5, DESKTOP },     { query_bindings, 12, EVERY_API },
	{ label, 4, EVERY_API },       { 0 },
};
