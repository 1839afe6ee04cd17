// SPDX-License-Identifier: MIT
#include "streams.h"

#include <pthread.h>

EGLContext stage_points(EGLContext share)
{
	EGLContext made = stage(CORE, share);

	use_program(VS_POINT, FS_WHITE);
	return made;
}

GLuint vertex_storage(GLsizeiptr size)
{
	void *zeros = calloc(1, size);
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferStorage(GL_ARRAY_BUFFER, size, zeros,
			COHERENT | GL_MAP_READ_BIT | GL_DYNAMIC_STORAGE_BIT);
	free(zeros);
	set_attribute(0, 4, VERTEX, NULL);
	return buffer;
}

char *mapped_vertices(GLsizeiptr size, GLbitfield access)
{
	char *map;

	vertex_storage(size);
	map = glMapBufferRange(GL_ARRAY_BUFFER, 0, size, access);
	REQUIRE(map);
	return map;
}

void scribble(void *bytes, size_t size)
{
	static unsigned int count;

	memset(bytes, (int)(1 + count++ % 251), size);
}

void write_mapped(GLintptr offset, GLsizeiptr size, GLbitfield access)
{
	void *map = glMapBufferRange(GL_ARRAY_BUFFER, offset, size, access);

	REQUIRE(map);
	scribble(map, size);
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

GLsync fence(void)
{
	return glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

void wait_for(GLsync sync)
{
	GLenum result =
		glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, UINT64_MAX);

	REQUIRE(result == GL_ALREADY_SIGNALED ||
		result == GL_CONDITION_SATISFIED);
	glDeleteSync(sync);
}

void read_pixel(void)
{
	uint32_t pixel;

	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
}

void swap(void)
{
	if (!eglGetCurrentSurface(EGL_DRAW)) {
		context = eglGetCurrentContext();
		make_current_with_pbuffer();
	}
	REQUIRE(eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)));
}

static struct {
	pthread_t thread;
	pthread_barrier_t turn;
	void (*work)(bool bad);
	bool bad;
} loader;

static void *load(void *share)
{
	stage_points(share);
	for (;;) {
		pthread_barrier_wait(&loader.turn);
		if (!loader.work)
			break;
		loader.work(loader.bad);
		pthread_barrier_wait(&loader.turn);
	}
	make_current(NULL);
	return NULL;
}

void loader_start(EGLContext share)
{
	pthread_barrier_init(&loader.turn, NULL, 2);
	REQUIRE(!pthread_create(&loader.thread, NULL, load, share));
}

void loader_run(void (*work)(bool bad), bool bad)
{
	loader.work = work;
	loader.bad = bad;
	pthread_barrier_wait(&loader.turn);
	pthread_barrier_wait(&loader.turn);
}

void loader_stop(void)
{
	loader.work = NULL;
	pthread_barrier_wait(&loader.turn);
	pthread_join(loader.thread, NULL);
	pthread_barrier_destroy(&loader.turn);
}
