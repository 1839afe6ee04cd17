// SPDX-License-Identifier: MIT
/* Names and stores across contexts, and when the contexts end. */
#include "test.h"

TEST(names_and_contents_are_shared, EVERY_API)
{
	GLuint name = paint_create(GREEN);
	uint32_t handle = gemgl_buffer_handle(name);

	glBindBuffer(GL_ARRAY_BUFFER, name);
	context_create_shared();
	CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), 0);
	CHECK_EQ(gemgl_buffer_handle(name), handle);
	CHECK(paint_create(RED) != name);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

TEST(separate_groups_share_nothing, EVERY_API)
{
	struct context *first = current;
	GLuint name = paint_create(GREEN);

	context_create(first->flags, NULL);
	CHECK(!glIsBuffer(name));
	CHECK_EQ(gemgl_buffer_handle(name), 0);
	buffer_delete(name);
	paint_create(RED);
	CHECK_HANDLES(2);
	context_destroy(current);
	CHECK_HANDLES(1);
	context_use(first);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

TEST(core_and_compatibility_contexts_keep_their_own_rules, COMPAT)
{
	paint_store(500, GREEN, 256);
	context_create(CORE, current);
	CHECK_EQ(route_paint(BY_VERTICES, 500), GREEN);
	glBindBuffer(GL_ARRAY_BUFFER, 400);
	CHECK_ERROR(GL_INVALID_OPERATION);
}

TEST(bindings_in_other_contexts_stay, EVERY_API, .names = "fresh")
{
	struct context *first = current, *second;
	GLuint name = paint_create(GREEN);

	second = context_create_shared();
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBindBufferBase(GL_UNIFORM_BUFFER, 0, name);
	context_use(first);
	buffer_delete(name);
	paint_create(RED);
	CHECK_HANDLES(2);

	context_use(second);
	CHECK(!glIsBuffer(name));
	CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), name);
	CHECK_EQ(get_indexed(GL_UNIFORM_BUFFER_BINDING, 0), name);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);
	route_draw(BY_UNIFORM);
	CHECK_EQ(take_frame(), GREEN);
	route_unbind(BY_UNIFORM);
	glFinish();
	CHECK_HANDLES(2);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	CHECK_HANDLES(1);
}

TEST(binding_the_same_name_again_finds_the_new_buffer, COMPAT | ES)
{
	struct context *first = current;
	GLuint name = paint_create(RED);

	glBindBuffer(GL_ARRAY_BUFFER, name);
	context_create_shared();
	buffer_delete(name);
	paint_store(name, GREEN, 256);
	context_use(first);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);
	CHECK_HANDLES(1);
}

TEST(buffers_outlive_the_context_that_made_them, EVERY_API)
{
	struct context *first = current;
	GLuint name = paint_create(GREEN), held = paint_create(RED);

	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
	route_bind(BY_INDICES, held);
	context_create_shared();
	buffer_delete(held);
	CHECK_HANDLES(2);
	context_destroy(first);
	CHECK_HANDLES(1);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
	context_destroy(current);
	CHECK_HANDLES(0);
}

TEST(a_context_that_was_never_current_keeps_the_group, COMPAT)
{
	EGLContext heir = eglCreateContext(display, NULL, current->egl, NULL);
	GLuint name = paint_create(GREEN);

	CHECK(heir);
	context_destroy(current);
	CHECK_HANDLES(1);
	CHECK(eglMakeCurrent(display, NULL, NULL, heir));
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);
	CHECK(eglDestroyContext(display, heir));
	CHECK(eglReleaseThread());
	CHECK_HANDLES(0);
}

TEST(a_failed_make_current_changes_nothing, EVERY_API)
{
	GLuint name = paint_create(GREEN);

	CHECK(!eglMakeCurrent(display, &name, &name, current->egl));
	CHECK_EQ(eglGetError(), EGL_BAD_SURFACE);
	CHECK(gemgl_buffer_handle(name));
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

TEST(terminate_with_buffers_alive, EVERY_API)
{
	unsigned int flags = current->flags;
	GLuint name = paint_create(GREEN);

	draw_writing_to(paint_create(RED), RED);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT));
	context_create(flags, NULL);
	name = paint_create(GREEN);
	CHECK_HANDLES(3);

	/* A context that is current lives until it is released. */
	CHECK(eglTerminate(display));
	CHECK_HANDLES(1);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
	context_use(NULL);
	CHECK_HANDLES(0);

	context_create(flags, NULL);
	CHECK(!glIsBuffer(name));
	CHECK_EQ(route_paint(BY_VERTICES, paint_create(BLUE)), BLUE);
}

TEST(pbuffers_work, 0)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_ALPHA_SIZE, 8, EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, FRAME_SIZE, EGL_HEIGHT,
				       FRAME_SIZE, EGL_NONE };
	struct context *context = context_create(CORE, NULL);
	GLuint name = paint_create(GREEN);
	EGLSurface surface;
	EGLConfig config;
	EGLint count = 0;

	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	CHECK(eglMakeCurrent(display, surface, surface, context->egl));
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	glDrawBuffer(GL_BACK);
	glReadBuffer(GL_BACK);
	CHECK_EQ(route_paint(BY_STORAGE, name), GREEN);

	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	buffer_delete(name);
	CHECK(eglSwapBuffers(display, surface));
	CHECK(eglSwapBuffers(display, surface));
	CHECK_HANDLES(0);
}
