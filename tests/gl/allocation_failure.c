// SPDX-License-Identifier: MIT
/*
 * Fails each allocation that the library makes, in turn. This replaces the C
 * library's allocator, so it is a program of its own.
 */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "objects.h"
#include "test.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static struct dl_find_object library;
static _Thread_local long countdown;
static bool injected;

static bool must_fail(const void *caller)
{
	if (!countdown || caller < library.dlfo_map_start ||
	    caller >= library.dlfo_map_end || --countdown)
		return false;
	injected = true;
	errno = ENOMEM;
	return true;
}

#define UNLESS_FAILING(allocation) \
	(must_fail(__builtin_return_address(0)) ? NULL : (allocation))

void *malloc(size_t size)
{
	return UNLESS_FAILING(__libc_malloc(size));
}

void *calloc(size_t count, size_t size)
{
	return UNLESS_FAILING(__libc_calloc(count, size));
}

void *realloc(void *old, size_t size)
{
	return UNLESS_FAILING(__libc_realloc(old, size));
}

void *aligned_alloc(size_t alignment, size_t size)
{
	return UNLESS_FAILING(__libc_memalign(alignment, size));
}

static char *copy_string(const char *text, size_t length)
{
	char *copy = __libc_calloc(1, length + 1);

	return copy ? memcpy(copy, text, length) : NULL;
}

char *strndup(const char *text, size_t limit)
{
	return UNLESS_FAILING(copy_string(text, strnlen(text, limit)));
}

void *mmap(void *address, size_t size, int protection, int flags,
	   int descriptor, off_t offset)
{
	if (must_fail(__builtin_return_address(0)))
		return MAP_FAILED;
	return (void *)syscall(SYS_mmap, address, size, protection, flags,
			       descriptor, offset);
}

/* Whether the calls so far worked. Only an injected failure may stop one. */
static bool worked(void)
{
	GLenum error = glGetError();

	if (error == GL_NO_ERROR)
		return true;
	CHECK(injected);
	CHECK_EQ(error, GL_OUT_OF_MEMORY);
	return false;
}

static GLuint names[3000];

static void make_many_stores(void)
{
	glGenBuffers(ARRAY_SIZE(names) - 2, names);
	if (!worked())
		return;
	glCreateBuffers(2, names + ARRAY_SIZE(names) - 2);
	for (size_t i = 0; i < ARRAY_SIZE(names) && worked(); i += 300) {
		glBindBuffer(GL_ARRAY_BUFFER, names[i]);
		if (!worked())
			return;
		glBufferData(GL_ARRAY_BUFFER, 100 + (GLsizeiptr)(i * i * 8),
			     NULL, GL_STATIC_DRAW);
		if (!worked()) {
			CHECK(!buffer_parameter(GL_ARRAY_BUFFER,
						GL_BUFFER_SIZE));
			return;
		}
		glObjectLabel(GL_BUFFER, names[i], -1, "a label");
	}
}

static bool make_paint(GLuint name)
{
	struct paint paint = paint_of(BLUE);

	names[0] = name;
	glNamedBufferDataEXT(name, sizeof(paint), &paint, GL_STATIC_DRAW);
	return worked();
}

static void draw_by_every_route(void)
{
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		bool drawn = false;

		if (!make_paint(0x70000000))
			return;
		route_bind(route, names[0]);
		if (worked() && make_paint(names[0])) {
			route_draw(route);
			drawn = worked();
		}
		buffer_delete(names[0]);
		route_unbind(route);
		if (!worked() || !drawn)
			return;
		CHECK_EQ(take_frame(), BLUE);
	}
}

static void hold_in_containers(void)
{
	GLuint feedback;

	if (!make_paint(77))
		return;
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
	if (!worked())
		return;
	attach_vertices(names[0]);
	glPopClientAttrib();
	glCreateTransformFeedbacks(1, &feedback);
	if (!worked())
		return;
	glTransformFeedbackBufferBase(feedback, 0, names[0]);
	buffer_delete(names[0]);
	glDeleteTransformFeedbacks(1, &feedback);
}

static void export_and_import(void)
{
	int descriptor;

	if (!make_paint(78))
		return;
	descriptor = gemgl_buffer_export(names[0]);
	CHECK(descriptor >= 0 || (injected && errno == ENOMEM));
	CHECK_EQ(route_paint(BY_UNIFORM, names[0]) == BLUE || injected, true);
	if (!worked() || descriptor < 0)
		return;
	buffer_delete(names[0]);
	glFinish();
	if (make_paint(79) && gemgl_buffer_import(names[0], descriptor))
		CHECK(injected && errno == ENOMEM);
	close(descriptor);
}

static void create_another_context(void)
{
	EGLContext context = eglCreateContext(display, NULL, NULL, NULL);

	CHECK(context || (injected && eglGetError() == EGL_BAD_ALLOC));
	if (!context)
		return;
	if (eglMakeCurrent(display, NULL, NULL, context))
		make_paint(80);
	else
		CHECK(injected && strstr(take_stderr(), "out of memory"));
	names[0] = 0;
	context_use(current);
	CHECK(eglDestroyContext(display, context));
}

/* A record that could not be made must not keep anything from working. */
static void follow_objects(void)
{
	GLuint frame = get_integer(GL_DRAW_FRAMEBUFFER_BINDING);
	GLuint texture = texture_create(8), list = glGenLists(1);
	GLuint framebuffer = framebuffer_create();

	worked();
	glObjectLabel(GL_TEXTURE, texture, -1, "a label");
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
	glNewList(list, GL_COMPILE);
	glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	glEndList();
	glCallList(list);
	worked();
	glBindFramebuffer(GL_FRAMEBUFFER, frame);
	glDeleteTextures(1, &texture);
	glDeleteFramebuffers(1, &framebuffer);
}

/* Exits with 0 if there was an allocation to fail, and with 2 if not. */
static _Noreturn void try_failing(void (*scenario)(void), long nth,
				  GLuint bystander)
{
	set_step("failing allocation %ld", nth);
	countdown = nth;
	scenario();
	countdown = 0;
	worked();

	glDeleteBuffers(ARRAY_SIZE(names), names);
	glFinish();
	CHECK_HANDLES(1);
	CHECK_EQ(live_bytes(), sizeof(struct paint));
	CHECK_EQ(route_paint(BY_INDICES, bystander), GREEN);
	CHECK_EQ(route_paint(BY_INDICES, paint_create(RED)), RED);
	CHECK_ERROR(GL_NO_ERROR);
	display_close();
	CHECK_HANDLES(0);
	_exit(injected ? EXIT_SUCCESS : 2);
}

static void fail_each_allocation(void (*scenario)(void))
{
	CHECK(!_dl_find_object(dlsym(RTLD_DEFAULT, "gemgl_live_bytes"),
			       &library));
	for (long nth = 1;; nth++) {
		pid_t child = fork();
		int status;

		if (!child) {
			context_create(COMPAT, NULL);
			try_failing(scenario, nth, paint_create(GREEN));
		}
		set_step("failing allocation %ld", nth);
		CHECK(child > 0 && waitpid(child, &status, 0) == child);
		if (nth > 1 && WIFEXITED(status) && WEXITSTATUS(status) == 2)
			return;
		CHECK_EQ(status, 0);
	}
}

#define FAILING(scenario, ...)                  \
	TEST(in_##scenario, 0, __VA_ARGS__)     \
	{                                       \
		fail_each_allocation(scenario); \
	}

FAILING(make_many_stores)
FAILING(draw_by_every_route)
FAILING(hold_in_containers)
FAILING(export_and_import)
FAILING(create_another_context)
FAILING(follow_objects, .objects = "textures")
