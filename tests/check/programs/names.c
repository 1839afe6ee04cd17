// SPDX-License-Identifier: MIT
/* Leaks, and the misuse of names. */
#include <dlfcn.h>

#include "scenario.h"

SCENARIO(leak)
{
	GLuint small[3], large;

	for (int i = 0; i < 3; i++) {
		small[i] = make_buffer(1000); /* @leak-small */
		set_label(small[i], i ? "tile" : "first tile");
	}
	large = make_buffer(1 << 20); /* @leak-large */
	set_label(large, "terrain");
	if (!bad) {
		glDeleteBuffers(3, small);
		glDeleteBuffers(1, &large);
	}
}

SCENARIO(leak_with_group)
{
	EGLContext sharing = make_context(context, false);
	GLuint buffer = make_buffer(500); /* @leak-group */

	/* The end of one context is not the end of the group. */
	make_current(sharing);
	eglDestroyContext(display, context);
	if (!bad)
		glDeleteBuffers(1, &buffer);
	make_current(NULL);
	eglTerminate(display);
	eglInitialize(display, NULL, NULL);
}

SCENARIO(labelled)
{
	set_label(make_buffer(64), argument);
}

SCENARIO(held)
{
	GLuint buffer = make_buffer(4000); /* @held-created */
	GLuint arrays[3];

	glGenVertexArrays(3, arrays);
	glBindVertexArray(arrays[2]);
	glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
	glBindVertexArray(0);
	glDeleteBuffers(1, &buffer); /* @held-deleted */
	if (!bad)
		glDeleteVertexArrays(3, arrays);
	if (*argument == 'd') {
		make_current(NULL);
		eglDestroyContext(display, context);
	} else if (*argument == '_') {
		_Exit(0);
	}
}

SCENARIO(double_delete)
{
	for (int i = 0; i < 5; i++) {
		GLuint buffer = make_buffer(64);

		glDeleteBuffers(1, &buffer); /* @first-delete */
		if (!bad)
			buffer = 0;
		glDeleteBuffers(1, &buffer); /* @second-delete */
	}
}

SCENARIO(wrong_delete)
{
	GLuint name;

	if (*argument == 't') {
		glGenTextures(1, &name);
		glBindTexture(GL_TEXTURE_2D, name);
	} else if (*argument == 'f') {
		glGenFramebuffers(1, &name);
		glBindFramebuffer(GL_FRAMEBUFFER, name);
	} else if (*argument == 'n') {
		name = 12345;
	} else {
		glGenVertexArrays(1, &name);
		glBindVertexArray(name);
	}
	if (bad)
		glDeleteBuffers(1, &name); /* @wrong-delete */
	else
		glDeleteVertexArrays(1, &name);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

/* The usual form of that slip: both objects have the name 1. */
SCENARIO(delete_array_as_buffer)
{
	GLuint buffer = make_buffer(64), array;

	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	glDeleteBuffers(1, &buffer);
	if (bad)
		glDeleteBuffers(1, &array); /* @array-as-buffer */
	REQUIRE(array == buffer);
}

SCENARIO(bind_deleted)
{
	bool core = *argument == 'c';
	GLuint buffer;

	if (core)
		make_current(make_context(NULL, true));
	buffer = make_buffer(64);
	glDeleteBuffers(1, &buffer); /* @before-bind */
	if (!bad)
		glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer); /* @bind-deleted */
	if (glGetError() == GL_NO_ERROR)
		glDeleteBuffers(1, &buffer);
}

static void *finalize(void *buffer)
{
	glDeleteBuffers(1, buffer); /* @finalizer */
	return NULL;
}

SCENARIO(other_thread)
{
	GLuint buffer = make_buffer(64);

	if (bad)
		in_thread(finalize, &buffer);
	else
		finalize(&buffer);
}

/* Unusual, and all correct. */
SCENARIO(odd_but_right)
{
	GLuint names[] = { 0, 0, 7, 0xfffffff0 }, unused[4];

	glDeleteBuffers(2, names);
	glDeleteBuffers(0, NULL);
	for (int round = 0; round < 3; round++) {
		glBindBuffer(GL_ARRAY_BUFFER, names[2]);
		glBufferData(GL_ARRAY_BUFFER, 10, NULL, GL_STATIC_DRAW);
		glBufferData(GL_ARRAY_BUFFER, 0, NULL, GL_STATIC_DRAW);
		glBindBuffer(GL_ARRAY_BUFFER, names[3]);
		glDeleteBuffers(4, names);
	}
	/* Names that never became buffers, deleted and not. */
	glGenBuffers(4, unused);
	glDeleteBuffers(2, unused);
	REQUIRE(!glIsBuffer(unused[0]));

	/* Another group uses the same numbers for other things. */
	make_current(make_context(NULL, false));
	glBindBuffer(GL_ARRAY_BUFFER, unused[0]);
	glDeleteBuffers(1, unused);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

SCENARIO(peak)
{
	GLuint early = make_buffer(3 << 20), kept, chunks[4];

	glDeleteBuffers(1, &early);
	kept = make_buffer(1 << 20); /* @peak-kept */
	set_label(kept, "atlas");
	for (int i = 0; i < 4; i++)
		chunks[i] = make_buffer(1 << 20); /* @peak-chunks */
	glDeleteBuffers(4, chunks);
	early = make_buffer(2 << 20);
	glDeleteBuffers(1, &early);
	glDeleteBuffers(1, &kept);
}

/* Three names for one store, of which the first goes early. */
SCENARIO(shared_store)
{
	void *gemgl = dlopen("libgemgl.so.0", RTLD_NOW | RTLD_NOLOAD);
	int (*export)(GLuint) = dlsym(gemgl, "gemgl_buffer_export");
	int (*import)(GLuint, int) = dlsym(gemgl, "gemgl_buffer_import");
	GLuint first = make_buffer(1 << 20), imports[2], small;
	int fd = export(first);

	glGenBuffers(2, imports);
	REQUIRE(!import(imports[0], fd) && !import(imports[1], fd));
	glDeleteBuffers(1, &first);
	small = make_buffer(100);
	glDeleteBuffers(1, &small);
	if (!bad)
		glDeleteBuffers(2, imports);
	if (*argument == 'd') {
		make_current(NULL);
		eglDestroyContext(display, context);
	}
}
