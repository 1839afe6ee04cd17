// SPDX-License-Identifier: MIT
/* An image that does not fit is refused, and nothing else is harmed. */
#include <string.h>

#include "images.h"

static EGLSurface pbuffer_create(EGLint side)
{
	static const EGLint wanted[] = {
		EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
		EGL_OPENGL_BIT,	  EGL_BUFFER_SIZE, 32,
		EGL_NONE
	};
	const EGLint size[] = { EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE };
	EGLConfig config;
	EGLint count;

	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	return eglCreatePbufferSurface(display, config, size);
}

TEST(the_old_contents_stay, EVERY_API, ALL, .vram = "1M")
{
	const uint32_t green = GREEN;
	GLuint texture = texture_create(1);
	uint32_t handle = gemgl_texture_handle(texture), read = 0;

	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			&green);
	level_define(GL_TEXTURE_2D, 0, 512);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 512, 512);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 513, 512);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK_IMAGES(1, 4);
	CHECK_EQ(gemgl_texture_handle(texture), handle);
	CHECK_EQ(get_integer(GL_TEXTURE_BINDING_2D), texture);
	CHECK_EQ(route_paint(BY_VERTICES, paint_create(BLUE)), BLUE);

	framebuffer_create();
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &read);
	CHECK_EQ(read, GREEN);
}

TEST(buffers_and_images_share_the_limit, DESKTOP, ALL, .vram = "1M")
{
	GLuint buffer = buffer_create(GL_ARRAY_BUFFER, 768 * KIB, NULL);

	texture_create(256);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	buffer_delete(buffer);
	level_define(GL_TEXTURE_2D, 0, 448);
	/* The old size and the new need not fit together. */
	level_define(GL_TEXTURE_2D, 0, 480);
	CHECK_IMAGES(1, 900 * KIB);
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX),
		 123);
	glGenerateMipmap(GL_TEXTURE_2D);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	buffer_create(GL_ARRAY_BUFFER, 124 * KIB, NULL);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
}

TEST(a_store_that_only_rendering_keeps_makes_room, EVERY_API, ALL, .vram = "1M")
{
	GLuint name = paint_create(GREEN);

	paint_store(name, GREEN, 900 * KIB);
	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	buffer_delete(name);
	texture_create(256);
	CHECK_IMAGES(1, 256 * KIB);
}

TEST(a_refused_image_is_not_allocated_first, DESKTOP, ALL, .vram = "32M")
{
	uint64_t before, after;

	texture_on(GL_TEXTURE_3D);
	CHECK(read_proc_value("/proc/self/status", "VmPeak", &before));
	glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA32F, 1024, 1024, 1024, 0, GL_RGBA,
		     GL_FLOAT, NULL);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	glTexStorage3D(GL_TEXTURE_3D, 1, GL_RGBA8, 512, 512, 512);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK(read_proc_value("/proc/self/status", "VmPeak", &after));
	CHECK_LE(after - before, 256 * MIB);
}

TEST(an_invalid_call_keeps_its_own_error, EVERY_API, ALL, .vram = "64K")
{
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 512, 512);
	CHECK_ERROR(GL_INVALID_OPERATION);
	texture_on(GL_TEXTURE_2D);
	level_define(GL_TEXTURE_2D, 0, get_integer(GL_MAX_TEXTURE_SIZE) + 1);
	CHECK_ERROR(GL_INVALID_VALUE);
	level_define(GL_TEXTURE_2D, 10, 512);
	CHECK_ERROR(GL_INVALID_VALUE);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 512, 512, 0, GL_RGBA_INTEGER,
		     GL_UNSIGNED_BYTE, NULL);
	CHECK_ERROR(GL_INVALID_OPERATION);
	glTexStorage2D(GL_TEXTURE_2D, 11, GL_RGBA8, 512, 512);
	CHECK_ERROR(GL_INVALID_OPERATION);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA, 512, 512);
	CHECK_ERROR(GL_INVALID_ENUM);
	glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 512,
			       512, 0, 8, NULL);
	CHECK_ERROR(GL_INVALID_VALUE);
	texture_on(GL_TEXTURE_CUBE_MAP);
	glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_RGBA8, 512, 256);
	CHECK_ERROR(GL_INVALID_VALUE);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_TEXTURE_2D, 512, 512);
	CHECK_ERROR(GL_INVALID_ENUM);
	CHECK_IMAGES(0, 0);
}

TEST(a_list_that_does_not_fit_is_not_run, COMPAT, ALL, .vram = "1M")
{
	GLuint list = glGenLists(1);

	glNewList(list, GL_COMPILE);
	level_define(GL_TEXTURE_2D, 0, 384);
	glEndList();
	glCallList(list);
	glCallList(list);
	CHECK_ERROR(GL_NO_ERROR);
	texture_on(GL_TEXTURE_2D);
	glCallList(list);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK_IMAGES(1, 576 * KIB);
}

TEST(the_message_gives_the_cause, EVERY_API | DEBUG_CONTEXT, ALL, .vram = "1M")
{
	char text[256] = "";

	texture_create(1024);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK_EQ(glGetDebugMessageLog(2, sizeof(text), NULL, NULL, NULL, NULL,
				      NULL, text),
		 1);
	CHECK(strstr(text, "glTexImage2D(4194304 bytes asked for"));
}

TEST(a_pbuffer_is_charged_until_it_is_current_no_more, COMPAT, ALL,
     .vram = "1M")
{
	EGLSurface pbuffer = pbuffer_create(64);

	CHECK_IMAGES(1, 16 * KIB);
	CHECK(!pbuffer_create(512));
	CHECK_EQ(eglGetError(), EGL_BAD_ALLOC);
	CHECK(eglMakeCurrent(display, pbuffer, pbuffer, current->egl));
	CHECK(eglDestroySurface(display, pbuffer));
	CHECK_IMAGES(1, 16 * KIB);
	context_use(current);
	CHECK_IMAGES(0, 0);
	/* This one is left to eglTerminate(). */
	CHECK(pbuffer_create(8));
}
