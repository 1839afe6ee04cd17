// SPDX-License-Identifier: MIT
/* OpenGL ES 1, whose stores are pinned by a hidden context. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "test.h"

#define GL_POINT_SIZE_ARRAY_BUFFER_BINDING 0x8B9F
#define INDICES BUFFER_OFFSET(offsetof(struct paint, indices))
#define OES(type, name) ((type)eglGetProcAddress(#name "OES"))

static struct context es1;

/* As a beginner would: no API and no version are asked for. */
static void start_with(EGLContext share, const EGLint *attributes)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_ALPHA_SIZE, 8, EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, FRAME_SIZE, EGL_HEIGHT,
				       FRAME_SIZE, EGL_NONE };
	EGLSurface surface;
	EGLConfig config;
	EGLint count = 0;

	CHECK(display_open());
	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	es1.egl = eglCreateContext(display, config, share, attributes);
	CHECK(es1.egl && eglMakeCurrent(display, surface, surface, es1.egl));
	current = &es1;
	CHECK(strstr((const char *)glGetString(GL_VERSION), "OpenGL ES-CM 1."));
	CHECK(strstr((const char *)glGetString(GL_RENDERER), "gemgl"));
}

static GLuint start_with_paint(uint32_t color)
{
	GLuint name;

	start_with(EGL_NO_CONTEXT, NULL);
	name = paint_create_es1(color);
	attach_fixed_arrays(name);
	return name;
}

static uint32_t draw(void)
{
	glDrawArrays(GL_TRIANGLES, 0, 3);
	return take_frame();
}

TEST(draws_from_buffers_whose_handles_close_with_them, WITH_ES_1)
{
	GLuint names[] = { start_with_paint(GREEN), paint_create_es1(RED) };

	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, names[1]);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, INDICES);
	CHECK_HANDLES(2);
	glDeleteBuffers(2, names);
	CHECK_HANDLES(0);
	CHECK_EQ(take_frame(), GREEN);
	CHECK_EQ(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), 0);
}

TEST(draws_follow_writes_maps_and_new_stores, WITH_ES_1)
{
	struct paint paint = paint_of(GREEN), *map;

	start_with_paint(RED);
	CHECK_EQ(draw(), RED);
	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(paint), &paint);
	CHECK_EQ(draw(), GREEN);

	map = OES(PFNGLMAPBUFFERPROC, glMapBuffer)(GL_ARRAY_BUFFER,
						   GL_WRITE_ONLY);
	CHECK(map);
	*map = paint_of(BLUE);
	CHECK(OES(PFNGLUNMAPBUFFERPROC, glUnmapBuffer)(GL_ARRAY_BUFFER));
	CHECK_EQ(draw(), BLUE);

	glBufferData(GL_ARRAY_BUFFER, MIB, NULL, GL_DYNAMIC_DRAW);
	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(paint), &paint);
	CHECK_EQ(draw(), GREEN);
	CHECK_HANDLES(1);
}

/* A write borrows Mesa's GL_ARRAY_BUFFER, which the next pointer must not see. */
TEST(a_write_leaves_the_array_binding_alone, WITH_ES_1)
{
	GLuint other = start_with_paint(RED), name = paint_create_es1(GREEN);
	const uint32_t word = 0;

	attach_fixed_arrays(name);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, other);
	glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof(word), &word);
	glColorPointer(
		4, GL_UNSIGNED_BYTE, sizeof(struct vertex),
		BUFFER_OFFSET(offsetof(struct paint, vertices[0].color)));
	CHECK_EQ(draw(), GREEN);
}

TEST(draws_read_the_gem_memory_itself, WITH_ES_1)
{
	GLuint name;
	struct paint *map;
	int fd;

	start_with(EGL_NO_CONTEXT, NULL);
	name = paint_create_es1(RED);
	fd = gemgl_buffer_export(name);
	map = mmap(NULL, sizeof(*map), PROT_WRITE, MAP_SHARED, fd, 0);
	CHECK(map != MAP_FAILED);
	attach_fixed_arrays(name);
	CHECK_EQ(draw(), RED);
	*map = paint_of(GREEN);
	CHECK_EQ(draw(), GREEN);
	munmap(map, sizeof(*map));
	close(fd);
}

TEST(every_array_holds_its_buffer_and_gives_its_name, WITH_ES_1)
{
	void (*point_size_pointer)(GLenum, GLsizei, const void *) =
		OES(__typeof__(point_size_pointer), glPointSizePointer);
	static const GLenum queries[] = {
		GL_ARRAY_BUFFER_BINDING,
		GL_NORMAL_ARRAY_BUFFER_BINDING,
		GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
		GL_POINT_SIZE_ARRAY_BUFFER_BINDING,
	};
	const GLuint name = 77;

	start_with(EGL_NO_CONTEXT, NULL);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
	glNormalPointer(GL_FLOAT, 0, NULL);
	glClientActiveTexture(GL_TEXTURE1);
	glTexCoordPointer(2, GL_FLOAT, 0, NULL);
	point_size_pointer(GL_FLOAT, 0, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++) {
		GLfixed fixed = 0;

		set_step("query %#x", queries[i]);
		CHECK_EQ(get_integer(queries[i]), name);
		OES(PFNGLGETFIXEDVOESPROC, glGetFixedv)(queries[i], &fixed);
		CHECK_EQ(fixed, name << 16);
	}
	buffer_delete(name);
	CHECK_HANDLES(0);
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++)
		CHECK_EQ(get_integer(queries[i]), 0);
}

TEST(shares_buffers_with_later_versions, WITH_ES_1)
{
	struct context *es3 = context_create(ES, NULL);
	GLuint name = paint_create(RED);
	EGLSurface surface;

	start_with(es3->egl, NULL);
	surface = eglGetCurrentSurface(EGL_DRAW);
	attach_fixed_arrays(name);
	CHECK_EQ(draw(), RED);

	context_use(es3);
	CHECK_EQ(route_paint(BY_UNIFORM, name), RED);
	paint_store(name, GREEN, MIB);
	buffer_delete(name);
	glFinish();
	CHECK_HANDLES(1);

	CHECK(eglMakeCurrent(display, surface, surface, es1.egl));
	CHECK_EQ(draw(), GREEN);
	attach_fixed_arrays(0);
	CHECK_HANDLES(0);
}

TEST(refuses_what_later_versions_added, WITH_ES_1)
{
	start_with_paint(RED);
	glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STREAM_DRAW);
	CHECK_ERROR(GL_INVALID_ENUM);
	glBindBuffer(GL_UNIFORM_BUFFER, 0);
	CHECK_ERROR(GL_INVALID_ENUM);
	glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 8, 4);
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK_EQ(draw(), RED);
}

TEST(runs_out_of_memory, WITH_ES_1, .vram = "1M")
{
	start_with_paint(RED);
	glBufferData(GL_ARRAY_BUFFER, 2 * MIB, NULL, GL_STATIC_DRAW);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
}

TEST(a_robust_context_works, WITH_ES_1)
{
	static const EGLint robust[] = {
		EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
		EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE
	};

	start_with(EGL_NO_CONTEXT, robust);
	attach_fixed_arrays(paint_create_es1(GREEN));
	CHECK_EQ(draw(), GREEN);
}

TEST(a_destroyed_context_works_while_it_is_current, WITH_ES_1)
{
	start_with(EGL_NO_CONTEXT, NULL);
	CHECK(eglDestroyContext(display, es1.egl));
	attach_fixed_arrays(paint_create_es1(GREEN));
	CHECK_EQ(draw(), GREEN);
}

TEST(after_its_display_ends_a_new_buffer_is_an_error, WITH_ES_1)
{
	start_with(EGL_NO_CONTEXT, NULL);
	CHECK(eglTerminate(display));
	attach_fixed_arrays(paint_create_es1(GREEN));
	CHECK_ERROR(GL_OUT_OF_MEMORY);
}

TEST(images_are_charged_and_capped, WITH_ES_1, .objects = "all", .vram = "1M")
{
	GLuint texture, renderbuffer;
	uint64_t before;

	start_with_paint(GREEN);
	before = gemgl_live_bytes();
	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, (const uint32_t[16]){ 0 });
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_EQ(gemgl_live_bytes() - before, 4 * (16 + 4 + 1));
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1024, 1024, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	glDeleteTextures(1, &texture);

	OES(PFNGLGENRENDERBUFFERSPROC, glGenRenderbuffers)(1, &renderbuffer);
	OES(PFNGLBINDRENDERBUFFERPROC, glBindRenderbuffer)
	(GL_RENDERBUFFER, renderbuffer);
	OES(PFNGLRENDERBUFFERSTORAGEPROC, glRenderbufferStorage)
	(GL_RENDERBUFFER, GL_RGBA8, 8, 8);
	CHECK_EQ(gemgl_live_bytes() - before, 4 * 64);
	CHECK_EQ(gemgl_live_objects(GL_RENDERBUFFER), 1);
	OES(PFNGLDELETERENDERBUFFERSPROC, glDeleteRenderbuffers)
	(1, &renderbuffer);
	CHECK_EQ(gemgl_live_bytes(), before);
	CHECK_EQ(gemgl_live_objects(GL_TEXTURE), 0);
	CHECK_EQ(draw(), GREEN);
	CHECK_ERROR(GL_NO_ERROR);
}
