// SPDX-License-Identifier: MIT
/* Generating, deleting and binding names. */
#include <stdlib.h>
#include <string.h>

#include "test.h"

static int compare_names(const void *left, const void *right)
{
	GLuint a = *(const GLuint *)left, b = *(const GLuint *)right;

	return (a > b) - (a < b);
}

static void check_distinct(GLuint *names, size_t count)
{
	qsort(names, count, sizeof(*names), compare_names);
	CHECK(names[0] != 0);
	for (size_t i = 1; i < count; i++)
		CHECK(names[i] != names[i - 1]);
}

/* Only a core context tells a name that is in use from one that is not. */
static void check_unused(GLuint name)
{
	CHECK(!glIsBuffer(name));
	if (current->flags & CORE) {
		glBindBuffer(GL_ARRAY_BUFFER, name);
		CHECK_ERROR(GL_INVALID_OPERATION);
	}
}

TEST(generated_names_are_unused_and_not_zero, EVERY_API)
{
	GLuint names[1001] = { 0 };
	int chosen = 0;

	for (; chosen < 10 && !(current->flags & CORE); chosen++) {
		names[chosen] = 1 + chosen * chosen * 7;
		glBindBuffer(GL_ARRAY_BUFFER, names[chosen]);
	}
	glGenBuffers(1000 - chosen, names + chosen);
	CHECK_EQ(names[1000], 0);
	check_distinct(names, 1000);
}

TEST(a_name_is_not_given_twice, EVERY_API)
{
	GLuint names[900], others[3];

	for (size_t i = 0; i < ARRAY_SIZE(names); i += 3) {
		glGenBuffers(3, names + i);
		glBindBuffer(GL_ARRAY_BUFFER, names[i]);
		glGenBuffers(3, others);
		glDeleteBuffers(3, others);
	}
	check_distinct(names, ARRAY_SIZE(names));
}

TEST(no_object_before_the_first_bind, EVERY_API)
{
	GLuint name;

	glGenBuffers(1, &name);
	CHECK(!glIsBuffer(name));
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK(glIsBuffer(name));
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	CHECK_HANDLES(0);
}

TEST(generating_a_negative_count_is_an_error, EVERY_API)
{
	GLuint name = 77;

	glGenBuffers(-1, &name);
	CHECK_ERROR(GL_INVALID_VALUE);
	glGenBuffers(0, &name);
	CHECK_EQ(name, 77);
}

TEST(delete_frees_the_contents_and_the_name, EVERY_API)
{
	GLuint name = paint_create(RED);
	uint32_t handle = gemgl_buffer_handle(name);

	CHECK_HANDLES(1);
	CHECK(!on_kernel || kernel_has_handle(handle));
	buffer_delete(name);
	CHECK(!on_kernel || !kernel_has_handle(handle));
	CHECK_HANDLES(0);
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	check_unused(name);
	if (!(current->flags & CORE)) {
		glBindBuffer(GL_ARRAY_BUFFER, name);
		CHECK_EQ(buffer_parameter(GL_ARRAY_BUFFER, GL_BUFFER_SIZE), 0);
	}
}

TEST(delete_frees_a_name_never_bound, EVERY_API)
{
	GLuint name;

	glGenBuffers(1, &name);
	buffer_delete(name);
	CHECK_ERROR(GL_NO_ERROR);
	check_unused(name);
}

TEST(delete_passes_over_odd_names, EVERY_API)
{
	GLuint kept = paint_create(GREEN), name = paint_create(RED);
	const GLuint list[] = { 0, name, 12345, name, UINT32_MAX, 0, name };

	glDeleteBuffers(0, &kept);
	glDeleteBuffers(0, NULL);
	CHECK_HANDLES(2);
	glDeleteBuffers(ARRAY_SIZE(list), list);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_HANDLES(1);
	CHECK(!glIsBuffer(name));
	CHECK(glIsBuffer(kept));
}

TEST(deleting_a_negative_count_is_an_error, EVERY_API)
{
	GLuint name = paint_create(RED);

	glDeleteBuffers(-1, &name);
	CHECK_ERROR(GL_INVALID_VALUE);
	CHECK(glIsBuffer(name));
	CHECK_HANDLES(1);
}

static void check_commands(const char *generate, const char *delete)
{
	GLuint name = 0;

	((PFNGLGENBUFFERSPROC)eglGetProcAddress(generate))(1, &name);
	CHECK(name);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBufferData(GL_ARRAY_BUFFER, 16, NULL, GL_STATIC_DRAW);
	CHECK_HANDLES(1);
	((PFNGLDELETEBUFFERSPROC)eglGetProcAddress(delete))(1, &name);
	CHECK_HANDLES(0);
	CHECK_ERROR(GL_NO_ERROR);
}

TEST(commands_exist_under_each_name, EVERY_API)
{
	check_commands("glGenBuffers", "glDeleteBuffers");
	if (current->flags & COMPAT)
		check_commands("glGenBuffersARB", "glDeleteBuffersARB");
}

static void check_old_version(EGLenum api, EGLint major, const char *version)
{
	const EGLint attributes[] = { EGL_CONTEXT_MAJOR_VERSION, major,
				      EGL_NONE };
	EGLContext context;

	CHECK(display_open() && eglBindAPI(api));
	context = eglCreateContext(display, NULL, NULL, attributes);
	CHECK(context && eglMakeCurrent(display, NULL, NULL, context));
	CHECK(strstr((const char *)glGetString(GL_VERSION), version));
	check_commands("glGenBuffers", "glDeleteBuffers");
	CHECK(eglMakeCurrent(display, NULL, NULL, NULL));
}

TEST(commands_exist_in_opengl_1_5, 0)
{
	setenv("MESA_GL_VERSION_OVERRIDE", "1.5", 1);
	check_old_version(EGL_OPENGL_API, 1, "1.5");
}

TEST(commands_exist_in_es_2, 0)
{
	check_old_version(EGL_OPENGL_ES_API, 2, "OpenGL ES");
}

TEST(only_core_refuses_a_name_never_generated, EVERY_API)
{
	GLuint bound = buffer_create(GL_ARRAY_BUFFER, 0, NULL);
	bool core = current->flags & CORE;

	glBindBuffer(GL_ARRAY_BUFFER, 4242);
	CHECK_ERROR(core ? GL_INVALID_OPERATION : GL_NO_ERROR);
	CHECK_EQ(glIsBuffer(4242), !core);
	CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), core ? bound : 4242);
}

TEST(a_second_delete_does_not_hit_a_newer_buffer, EVERY_API, .names = "fresh")
{
	for (int i = 0; i < 300; i++) {
		GLuint old = paint_create(RED), newer;

		buffer_delete(old);
		newer = paint_create(GREEN);
		CHECK(newer > old);
		buffer_delete(old);
		CHECK(glIsBuffer(newer));
	}
	CHECK_HANDLES(300);
}

TEST(the_highest_names_work_and_generation_goes_on, COMPAT | ES)
{
	GLuint names[100] = { 1, 2, 0x80000000, 0xfffffff0, UINT32_MAX };
	int64_t before = resident_bytes();

	for (int i = 0; i < 5; i++)
		paint_store(names[i], GREEN, 256);
	CHECK_LE(resident_bytes() - before, 8 * MIB);
	CHECK_HANDLES(5);
	CHECK_EQ(route_paint(BY_VERTICES, 0xfffffff0), GREEN);

	glGenBuffers(95, names + 5);
	check_distinct(names, ARRAY_SIZE(names));
	glDeleteBuffers(ARRAY_SIZE(names), names);
	CHECK_HANDLES(0);
}

TEST(memory_follows_the_live_names, CORE | EMBEDDED_ONLY)
{
	int64_t before = resident_bytes();
	GLuint names[1000];

	/* One in ten thousand stays, to pin whatever block it is in. */
	for (int round = 0; round < 10000; round++) {
		glGenBuffers(ARRAY_SIZE(names), names);
		glDeleteBuffers(round % 10 ? 1000 : 999, names);
	}
	CHECK_LE(resident_bytes() - before, 16 * MIB);
}
