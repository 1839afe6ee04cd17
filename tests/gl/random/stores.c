// SPDX-License-Identifier: MIT
/* Operations on stores, each by target and by both kinds of direct access. */
#include <string.h>

#include "script.h"

struct subject {
	enum {
		BY_TARGET,
		BY_NAME,
		BY_NAME_EXT
	} form;
	GLuint id; /* The target or the name. */
	struct object *object;
};

/* Calls the form of a command that the subject asks for. */
#define TRY_ON(subject, by_target, by_name, ...)             \
	((subject).form == BY_TARGET ?                       \
		 TRY(by_target((subject).id, __VA_ARGS__)) : \
	 (subject).form == BY_NAME ?                         \
		 TRY(by_name((subject).id, __VA_ARGS__)) :   \
		 TRY(by_name##EXT((subject).id, __VA_ARGS__)))

static struct subject subject_in_form(unsigned int form)
{
	struct subject subject = { .form = form };

	if (form != BY_TARGET) {
		subject.id = any_name();
		/* Some of Mesa's EXT commands make an object of name 0. */
		if (form == BY_NAME_EXT && !subject.id)
			subject.id = names[0];
		subject.object = model_object(subject.id);
		return subject;
	}
	subject.id = any_target();
	if (subject.id != GL_TEXTURE_2D)
		subject.object = *model_binding(subject.id);
	return subject;
}

static struct subject any_subject(void)
{
	if (current->flags & ES)
		return subject_in_form(BY_TARGET);
	return subject_in_form(below(current->flags & COMPAT ? 3 : 2));
}

/* For a command that succeeded, which takes an object. */
static struct object *object_of(struct subject subject)
{
	CHECK(subject.object);
	return subject.object;
}

static GLsizeiptr any_size(void)
{
	return CHOOSE("size", 128, 128, 256, 256, 1000, 4096, LARGEST_STORE,
		      128 + below(512), 1, 20, 0, -1);
}

static void set_data(void)
{
	struct subject subject = any_subject();
	GLsizeiptr size = any_size();
	GLenum usage = CHOOSE("usage", GL_STATIC_DRAW, GL_STATIC_DRAW,
			      GL_DYNAMIC_DRAW, GL_STREAM_DRAW, GL_STREAM_READ,
			      GL_DYNAMIC_COPY, GL_STATIC_READ, GL_FLOAT);
	/* At the same size Mesa keeps the old bytes, which GL leaves open. */
	bool empty = one_in(2) && subject.object &&
		     subject.object->size != size;

	NOTE("empty=%d", empty);
	if (TRY_ON(subject, glBufferData, glNamedBufferData, size,
		   empty ? NULL : any_bytes(), usage))
		object_of(subject)->size = size;
}

static void set_storage(void)
{
	const long both = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
	const long all = both | GL_DYNAMIC_STORAGE_BIT | GL_MAP_PERSISTENT_BIT |
			 GL_MAP_COHERENT_BIT;
	struct subject subject = any_subject();
	GLsizeiptr size = any_size();
	GLbitfield flags = CHOOSE("flags", all, all, both, 0, below(0x400));
	bool empty = one_in(2) && subject.object &&
		     subject.object->size != size;

	NOTE("empty=%d", empty);
	if (TRY_ON(subject, glBufferStorage, glNamedBufferStorage, size,
		   empty ? NULL : any_bytes(), flags))
		object_of(subject)->size = size;
}

static void write_range(void)
{
	struct subject subject = any_subject();
	GLsizeiptr length;
	GLintptr offset;

	any_range(subject.object, &offset, &length);
	TRY_ON(subject, glBufferSubData, glNamedBufferSubData, offset, length,
	       any_bytes());
}

static void read_range(void)
{
	struct subject subject = any_subject();
	uint8_t bytes[LARGEST_STORE] = { 0 };
	GLsizeiptr length;
	GLintptr offset;

	any_range(subject.object, &offset, &length);
	TRY_ON(subject, glGetBufferSubData, glGetNamedBufferSubData, offset,
	       length, bytes);
	note_bytes(bytes, sizeof(bytes));
}

static void unmap_subject(struct subject subject)
{
	GLboolean result;

	if (subject.form == BY_TARGET)
		TRY(result = glUnmapBuffer(subject.id));
	else if (subject.form == BY_NAME)
		TRY(result = glUnmapNamedBuffer(subject.id));
	else
		TRY(result = glUnmapNamedBufferEXT(subject.id));
	NOTE("%d", result);
}

static void use_map(struct subject subject, uint8_t *map, GLsizeiptr length,
		    GLbitfield access)
{
	NOTE("mapped=%d", map != NULL);
	if (!map)
		return;
	if (access & GL_MAP_READ_BIT)
		note_bytes(map, length);
	if (access & GL_MAP_INVALIDATE_RANGE_BIT)
		memcpy(map, any_bytes(), length);
	else if (access & GL_MAP_WRITE_BIT)
		memcpy(map, any_bytes(), below(length + 1));
	if (access & GL_MAP_FLUSH_EXPLICIT_BIT)
		TRY_ON(subject, glFlushMappedBufferRange,
		       glFlushMappedNamedBufferRange, 0, length);
	if (!one_in(4))
		unmap_subject(subject);
}

static void map_range(void)
{
	const long read = GL_MAP_READ_BIT, write = GL_MAP_WRITE_BIT;
	struct subject subject = any_subject();
	GLbitfield access = CHOOSE(
		"access", read, read, read, write, read | write,
		write | GL_MAP_INVALIDATE_RANGE_BIT,
		write | GL_MAP_FLUSH_EXPLICIT_BIT,
		read | write | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT,
		below(0x200));
	GLsizeiptr length;
	GLintptr offset;
	void *map;

	any_range(subject.object, &offset, &length);
	/* What is invalidated is undefined until all of it is written. */
	if (access & GL_MAP_INVALIDATE_BUFFER_BIT && subject.object) {
		access |= GL_MAP_INVALIDATE_RANGE_BIT;
		offset = 0;
		length = subject.object->size;
	}
	TRY_ON(subject, map = glMapBufferRange, map = glMapNamedBufferRange,
	       offset, length, access);
	use_map(subject, map, length, access);
}

static void map_whole(void)
{
	struct subject subject = any_subject();
	GLenum access = CHOOSE("access", GL_READ_ONLY, GL_WRITE_ONLY,
			       GL_READ_WRITE, GL_FLOAT);
	void *map;

	TRY_ON(subject, map = glMapBuffer, map = glMapNamedBuffer, access);
	use_map(subject, map, map ? object_of(subject)->size : 0,
		(access == GL_WRITE_ONLY ? 0 : GL_MAP_READ_BIT) |
			(access == GL_READ_ONLY ? 0 : GL_MAP_WRITE_BIT));
}

static void unmap(void)
{
	unmap_subject(any_subject());
}

static void flush_range(void)
{
	struct subject subject = any_subject();
	GLsizeiptr length;
	GLintptr offset;

	any_range(subject.object, &offset, &length);
	TRY_ON(subject, glFlushMappedBufferRange, glFlushMappedNamedBufferRange,
	       offset, length);
}

static void copy_range(void)
{
	struct subject from = any_subject(), to = subject_in_form(from.form);
	GLintptr source, destination;
	GLsizeiptr length, room;

	any_range(from.object, &source, &length);
	any_range(to.object, &destination, &room);
	if (length > room && !one_in(10))
		length = room;
	if (from.form == BY_TARGET)
		TRY(glCopyBufferSubData(from.id, to.id, source, destination,
					length));
	else if (from.form == BY_NAME)
		TRY(glCopyNamedBufferSubData(from.id, to.id, source,
					     destination, length));
	else
		TRY(glNamedCopyBufferSubDataEXT(from.id, to.id, source,
						destination, length));
}

static void clear(void)
{
	static const GLenum formats[][3] = {
		{ GL_R8, GL_RED, GL_UNSIGNED_BYTE },
		{ GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE },
		{ GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT },
		{ GL_RG16F, GL_RGBA, GL_BYTE },
		{ GL_RGB32F, GL_RGB, GL_UNSIGNED_SHORT_5_6_5 },
		{ GL_RGBA32I, GL_RGBA_INTEGER, GL_INT },
		{ GL_R32UI, GL_RED, GL_UNSIGNED_BYTE },
		{ GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE },
	};
	const GLenum *format =
		formats[CHOOSE("format", below(ARRAY_SIZE(formats)))];
	struct subject subject = any_subject();
	const void *value = one_in(5) ? NULL : any_bytes();
	GLsizeiptr length;
	GLintptr offset;

	any_range(subject.object, &offset, &length);
	if (one_in(3))
		TRY_ON(subject, glClearBufferData, glClearNamedBufferData,
		       format[0], format[1], format[2], value);
	else
		TRY_ON(subject, glClearBufferSubData, glClearNamedBufferSubData,
		       format[0], offset, length, format[1], format[2], value);
}

static void invalidate(void)
{
	struct subject subject = subject_in_form(BY_NAME);
	GLsizeiptr length;
	GLintptr offset;

	any_range(subject.object, &offset, &length);
	if (TRY(glInvalidateBufferSubData(subject.id, offset, length)))
		TRY(glClearNamedBufferSubData(subject.id, GL_R8, offset, length,
					      GL_RED, GL_BYTE, any_bytes()));
	if (one_in(3) && TRY(glInvalidateBufferData(subject.id)))
		TRY(glClearNamedBufferData(subject.id, GL_R8, GL_RED, GL_BYTE,
					   any_bytes()));
}

static void query_parameters(void)
{
	static const GLenum queries[] = {
		GL_BUFFER_SIZE,		 GL_BUFFER_USAGE,
		GL_BUFFER_ACCESS,	 GL_BUFFER_ACCESS_FLAGS,
		GL_BUFFER_MAPPED,	 GL_BUFFER_MAP_OFFSET,
		GL_BUFFER_MAP_LENGTH,	 GL_BUFFER_IMMUTABLE_STORAGE,
		GL_BUFFER_STORAGE_FLAGS, GL_FLOAT,
	};
	struct subject subject = any_subject();
	void *map = NULL;

	if (!TRY_ON(subject, glGetBufferPointerv, glGetNamedBufferPointerv,
		    GL_BUFFER_MAP_POINTER, &map))
		return;
	NOTE("%d", map != NULL);
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++) {
		GLint value = -1;

		/* Mesa 26 writes a zero though the query fails. */
		if (TRY_ON(subject, glGetBufferParameteriv,
			   glGetNamedBufferParameteriv, queries[i], &value))
			NOTE("%d", value);
	}
}

const struct operation store_operations[] = {
	{ set_data, 35, EVERY_API },
	{ set_storage, 4, EVERY_API },
	{ write_range, 15, EVERY_API },
	{ read_range, 15, DESKTOP },
	{ map_range, 25, EVERY_API },
	{ map_whole, 5, EVERY_API },
	{ unmap, 10, EVERY_API },
	{ flush_range, 2, EVERY_API },
	{ copy_range, 10, EVERY_API },
	{ clear, 8, DESKTOP },
	{ invalidate, 3, DESKTOP },
	{ query_parameters, 10, EVERY_API },
	{ 0 },
};
