// SPDX-License-Identifier: MIT
/* One context uses what another has changed. See races.suite. */
#include "streams.h"

static GLuint texture, buffer;
static GLsync ready;
static EGLSync egl_ready;

static EGLContext stage_sampling(EGLContext share)
{
	EGLContext made = stage(CORE, share);

	use_program(VS_COVER, FS_SAMPLE);
	return made;
}

static void upload(void)
{
	texture = texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
}

static void update(void)
{
	static const uint32_t texel;

	glBindTexture(GL_TEXTURE_2D, texture);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			&texel);
}

static void publish(void)
{
	ready = fence();
	glFlush();
}

static void await(void)
{
	if (ready)
		glWaitSync(ready, 0, GL_TIMEOUT_IGNORED);
	ready = NULL;
}

static void sample(void)
{
	glBindTexture(GL_TEXTURE_2D, texture);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

#define LOADS(name)                                 \
	static void name##_loader(bool bad);        \
	SCENARIO(name)                              \
	{                                           \
		loader_start(stage_sampling(NULL)); \
		loader_run(name##_loader, bad);     \
		await();                            \
		sample();                           \
		loader_stop();                      \
	}                                           \
	static void name##_loader(bool bad)

LOADS(loads_with_no_fence)
{
	upload();
	if (!bad)
		publish();
}

LOADS(loads_and_flushes)
{
	upload();
	if (bad)
		glFlush();
	else
		glFinish();
}

LOADS(fence_before_change)
{
	upload();
	publish();
	update();
	if (!bad)
		publish();
}

LOADS(fence_not_flushed)
{
	upload();
	ready = fence();
	if (!bad)
		glFlush();
}

LOADS(fence_ignored)
{
	upload();
	publish();
	if (bad)
		ready = NULL;
}

static void upload_and_fence(bool bad)
{
	upload();
	ready = fence();
}

static void flush_unless(bool bad)
{
	if (!bad)
		glFlush();
}

/* The waiter's thread is quicker than the flush that follows the fence. */
SCENARIO(flush_comes_late)
{
	loader_start(stage_sampling(NULL));
	loader_run(upload_and_fence, bad);
	wait_for(ready);
	ready = NULL;
	loader_run(flush_unless, bad);
	loader_stop();
}

static void upload_with_egl_fence(bool bad)
{
	upload();
	egl_ready = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
	glFlush();
}

SCENARIO(egl_fence_ignored)
{
	loader_start(stage_sampling(NULL));
	loader_run(upload_with_egl_fence, bad);
	if (!bad)
		eglWaitSync(display, egl_ready, 0);
	sample();
	loader_stop();
}

static void update_and_finish(bool bad)
{
	update();
	glFinish();
}

SCENARIO(texture_not_bound_again)
{
	loader_start(stage_sampling(NULL));
	upload();
	glFinish();
	loader_run(update_and_finish, bad);
	if (!bad)
		glBindTexture(GL_TEXTURE_2D, texture);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	loader_stop();
}

static void refill_and_finish(bool bad)
{
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	write_mapped(0, VERTEX, GL_MAP_WRITE_BIT);
	glFinish();
}

/* To bind what holds the buffer is enough. */
SCENARIO(buffer_not_bound_again)
{
	GLint array;

	loader_start(stage_points(NULL));
	glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &array);
	buffer = vertex_storage(VERTEX);
	glFinish();
	loader_run(refill_and_finish, bad);
	if (!bad)
		glBindVertexArray(array);
	glDrawArrays(GL_POINTS, 0, 1);
	loader_stop();
}

static void copy_and_publish(bool bad)
{
	buffer = vertex_storage(2L * VERTEX);
	glFinish();
	glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, VERTEX,
			    VERTEX);
	glFlush();
}

SCENARIO(maps_what_is_being_written)
{
	loader_start(stage_points(NULL));
	loader_run(copy_and_publish, bad);
	glMapNamedBufferRange(buffer, bad ? VERTEX : 0, VERTEX,
			      GL_MAP_READ_BIT);
	glUnmapNamedBuffer(buffer);
	loader_stop();
}

/* The third context waits for the second, which waited for the first. */
SCENARIO(chain_of_fences)
{
	EGLContext first = stage_sampling(NULL);

	upload();
	publish();
	stage_sampling(first);
	if (!bad)
		await();
	publish();
	stage_sampling(first);
	await();
	sample();
}

SCENARIO(renders_for_a_view)
{
	EGLContext first = stage_sampling(NULL), second;
	GLuint whole = texture_of(GL_TEXTURE_2D, GL_RGBA8, 2, 1);

	glGenTextures(1, &texture);
	glTextureView(texture, GL_TEXTURE_2D, whole, GL_RGBA8, 1, 1, 0, 1);
	glFinish();
	second = stage(CORE, first);
	attach(GL_COLOR_ATTACHMENT0, whole, bad ? 1 : 0);
	glClear(GL_COLOR_BUFFER_BIT);
	make_current(first);
	eglDestroyContext(display, second);
	sample();
}

SCENARIO(renders_for_an_egl_image)
{
	void (*take)(GLenum, EGLImage) = (__typeof__(take))eglGetProcAddress(
		"glEGLImageTargetTexture2DOES");
	EGLContext producer = stage(CORE, NULL), consumer;
	EGLImage image;

	upload();
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	image = eglCreateImage(display, producer, EGL_GL_TEXTURE_2D,
			       (EGLClientBuffer)(uintptr_t)texture, NULL);
	glFinish();
	consumer = stage_sampling(NULL);
	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	take(GL_TEXTURE_2D, image);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	make_current(producer);
	glClear(GL_COLOR_BUFFER_BIT);
	if (!bad)
		glFinish();
	make_current(consumer);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}
