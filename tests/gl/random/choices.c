// SPDX-License-Identifier: MIT
#include <string.h>

#include "script.h"

FILE *trace;
uint64_t random_state;
GLuint names[NAMES];

static GLuint generated[1 << 16];
static size_t generated_count;

void name_generated(GLuint name)
{
	generated[generated_count++ % ARRAY_SIZE(generated)] = name;
}

static size_t serial_of(GLuint name)
{
	size_t serial = generated_count;

	while (serial &&
	       generated[(serial - 1) % ARRAY_SIZE(generated)] != name)
		serial--;
	return serial;
}

/* Mesa 26 hands deleted names out again, and gemgl does not. */
void generate_fresh(PFNGLGENBUFFERSPROC generate, GLuint *name)
{
	static GLuint stale[ARRAY_SIZE(generated)];
	size_t count = 0;

	for (generate(1, name); serial_of(*name); generate(1, name)) {
		CHECK(count < ARRAY_SIZE(stale));
		stale[count++] = *name;
	}
	glDeleteBuffers((GLsizei)count, stale);
}

void note_name(const char *what, GLuint name)
{
	size_t serial = name ? serial_of(name) : 0;

	if (!name)
		NOTE("%s=0", what);
	else if (serial)
		NOTE("%s=#%zu", what, serial);
	else
		NOTE("%s=unknown:%d", what, (int)name);
}

void note_bytes(const void *bytes, size_t size)
{
	uint32_t hash = 2166136261u;

	for (size_t i = 0; i < size; i++)
		hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619u;
	NOTE("bytes=%08x", hash);
}

bool succeeded(const char *call)
{
	GLenum error = glGetError();
	const char *command = strstr(call, "gl");

	NOTE("%.*s:%#x", (int)strcspn(command, "("), command, error);
	return error == GL_NO_ERROR;
}

unsigned int below(unsigned int limit)
{
	random_state = random_state * 6364136223846793005u + 1;
	return (unsigned int)((random_state >> 32) * limit >> 32);
}

bool one_in(unsigned int chances)
{
	return !below(chances);
}

long choose(const char *what, const long *values, size_t count)
{
	long value = values[below(count)];

	fprintf(trace, value > 9000 ? " %s=%#lx" : " %s=%ld", what, value);
	return value;
}

GLuint any_name(void)
{
	GLuint name = one_in(12) ? 0 : names[below(NAMES)];

	note_name("name", name);
	return name;
}

GLenum any_target(void)
{
	GLenum target = targets[below(one_in(2) ? 4 : TARGET_COUNT)].target;

	return CHOOSE("target", one_in(40) ? GL_TEXTURE_2D : target);
}

GLuint any_index(void)
{
	return CHOOSE("index", one_in(30) ? 1000 : below(2) * below(INDICES));
}

GLintptr any_offset(void)
{
	return CHOOSE("offset", 0, 0, 0, 0, 0, 16, 32, LARGEST_OFFSET, 4, 3,
		      -16);
}

void any_range(const struct object *object, GLintptr *offset,
	       GLsizeiptr *length)
{
	GLsizeiptr size = object ? object->size : 16;
	long mask = one_in(4) ? ~0L : ~3L;

	*offset = one_in(3) ? 0 : below(size + 1) & mask;
	*length = one_in(3) ? size - *offset : below(size - *offset + 1) & mask;
	if (one_in(25))
		*offset = CHOOSE("bad", -1, size, size + 1);
	else if (one_in(25))
		*length = CHOOSE("bad", -1, 0, size - *offset + 1);
	NOTE("range=%ld+%ld", (long)*offset, (long)*length);
}

const uint8_t *any_bytes(void)
{
	static uint8_t bytes[2 * LARGEST_STORE];

	if (!bytes[0]) {
		for (size_t i = 0; i < sizeof(bytes); i++)
			bytes[i] = 1 + below(255);
	}
	return bytes + below(LARGEST_STORE);
}
