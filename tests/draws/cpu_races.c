// SPDX-License-Identifier: MIT
/* The CPU writes through a map while the GPU may be at work. See races.suite. */
#include <fcntl.h>
#include <unistd.h>

#include "streams.h"

#define SLOTS 3
#define SLOT 256

/* Draws from vertex 0, has @order finish that if it is good, and overwrites it. */
static void overwrite_after(void (*order)(bool bad), bool bad)
{
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	glDrawArrays(GL_POINTS, 0, 1);
	order(bad);
	scribble(map, VERTEX);
	glFinish();
}

#define ORDERED_BY(name)                            \
	static void name##_order(bool bad);         \
	SCENARIO(name)                              \
	{                                           \
		overwrite_after(name##_order, bad); \
	}                                           \
	static void name##_order(bool bad)

ORDERED_BY(flush_for_finish)
{
	if (bad)
		glFlush();
	else
		glFinish();
}

ORDERED_BY(server_wait_for_client_wait)
{
	if (bad)
		glWaitSync(fence(), 0, GL_TIMEOUT_IGNORED);
	else
		wait_for(fence());
}

ORDERED_BY(status_not_asked)
{
	GLsync sync = fence();
	GLint status = 0;

	glFlush();
	while (!bad && status != GL_SIGNALED)
		glGetSynciv(sync, GL_SYNC_STATUS, 1, NULL, &status);
}

ORDERED_BY(egl_fence_not_awaited)
{
	EGLSync sync = eglCreateSync(display, EGL_SYNC_FENCE, NULL);

	if (!bad)
		eglClientWaitSync(display, sync, EGL_SYNC_FLUSH_COMMANDS_BIT,
				  EGL_FOREVER);
}

ORDERED_BY(egl_status_not_asked)
{
	EGLSync sync = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
	EGLAttrib status = 0;

	glFlush();
	while (!bad && status != EGL_SIGNALED)
		eglGetSyncAttrib(display, sync, EGL_SYNC_STATUS, &status);
}

ORDERED_BY(read_back_into_buffer)
{
	uint32_t pixel;

	buffer_of(GL_PIXEL_PACK_BUFFER, sizeof(pixel), NULL);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	if (!bad)
		glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 4, &pixel);
}

ORDERED_BY(read_back_of_other_buffer)
{
	uint32_t word = 0;

	if (!bad) {
		read_pixel();
		return;
	}
	buffer_of(GL_COPY_READ_BUFFER, sizeof(word), &word);
	glFinish();
	glDrawArrays(GL_POINTS, 0, 1);
	glGetBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof(word), &word);
}

ORDERED_BY(query_not_awaited)
{
	GLuint query, result;

	glGenQueries(1, &query);
	glBeginQuery(GL_SAMPLES_PASSED, query);
	glDrawArrays(GL_POINTS, 0, 1);
	glEndQuery(GL_SAMPLES_PASSED);
	if (!bad)
		glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
}

SCENARIO(fence_before_draw)
{
	GLsync early;
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	early = fence();
	glDrawArrays(GL_POINTS, 1, 2);
	wait_for(bad ? early : fence());
	scribble(map, SLOT);
	glFlush();
}

SCENARIO(write_before_wait)
{
	GLsync sync;
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	glDrawArrays(GL_POINTS, 0, 1);
	sync = fence();
	if (bad)
		scribble(map, VERTEX);
	wait_for(sync);
	scribble(map, VERTEX);
	glFinish();
}

/* The argument is the number of slots of the good one. */
SCENARIO(ring_trusts_swaps)
{
	int slots = bad ? SLOTS : *argument ? atoi(argument) : SLOTS + 1;
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	for (int frame = 0; frame < 12; frame++) {
		scribble(map + frame % slots * (size_t)VERTEX, VERTEX);
		glDrawArrays(GL_POINTS, frame % slots, 1);
		swap();
	}
}

/* The large ring uses up what there is to spend on comparing early. */
SCENARIO(large_ring)
{
	const size_t slot = 1 << 20;
	GLsync fences[SLOTS] = { 0 };
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOTS * slot, COHERENT);
	buffer_of(GL_COPY_WRITE_BUFFER, slot, NULL);
	for (int frame = 0; frame < 30; frame++) {
		size_t at = frame % SLOTS;

		if (bad && frame > 20)
			scribble(map + at * slot + 1000, 1);
		if (fences[at])
			wait_for(fences[at]);
		scribble(map + at * slot, slot);
		glCopyBufferSubData(GL_ARRAY_BUFFER, GL_COPY_WRITE_BUFFER,
				    at * slot, 0, slot);
		fences[at] = fence();
	}
}

SCENARIO(wraps_without_orphaning)
{
	stage_points(NULL);
	buffer_of(GL_ARRAY_BUFFER, SLOT, NULL);
	set_attribute(0, 4, VERTEX, NULL);
	for (int i = 0; i < 5 * SLOT / VERTEX; i++) {
		int vertex = i % (SLOT / VERTEX), lap = i / (SLOT / VERTEX);
		GLbitfield access = UNSYNCHRONIZED;

		if (!bad && !vertex && lap == 1)
			glBufferData(GL_ARRAY_BUFFER, SLOT, NULL,
				     GL_STREAM_DRAW);
		if (!bad && !vertex && lap == 2)
			access |= GL_MAP_INVALIDATE_BUFFER_BIT;
		if (!bad && !vertex && lap == 3)
			glInvalidateBufferData(1);
		if (!bad && !vertex && lap == 4)
			access = GL_MAP_WRITE_BIT;
		write_mapped((GLintptr)vertex * VERTEX, VERTEX, access);
		glDrawArrays(GL_POINTS, vertex, 1);
	}
}

SCENARIO(same_bytes_again)
{
	char *map;

	stage_points(NULL);
	vertex_storage(SLOT);
	glDrawArrays(GL_POINTS, 0, 2);
	map = glMapBufferRange(GL_ARRAY_BUFFER, 0, SLOT, UNSYNCHRONIZED);
	memset(map, 0, SLOT);
	map[bad ? 31 : 32] = 1;
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

SCENARIO(between_attributes)
{
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	set_attribute(0, 2, VERTEX, OFFSET(4));
	glDrawArrays(GL_POINTS, 0, 4);
	map[bad ? 43 : 44] = 1;
	map[19] = 1;
	glFinish();
}

SCENARIO(between_indices)
{
	static const GLushort indices[] = { 9, 1, 2, 5 };
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices);
	glDrawElementsBaseVertex(GL_POINTS, 4, GL_UNSIGNED_SHORT, NULL, 1);
	scribble(map + (bad ? 6L : 5L) * VERTEX, VERTEX);
	glFinish();
}

SCENARIO(between_batches)
{
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	glMultiDrawArrays(GL_POINTS, (GLint[]){ 0, 4 }, (GLsizei[]){ 2, 2 }, 2);
	scribble(map + (bad ? 4L : 3L) * VERTEX, VERTEX);
	glFinish();
}

static void bind_mapped_block(GLenum target, GLsizeiptr size)
{
	GLint buffer;

	glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &buffer);
	glBindBufferRange(target, 0, buffer, 0, size);
}

SCENARIO(past_uniform_block)
{
	char *map;

	stage(CORE, NULL);
	use_program(VS_COVER, "layout(binding = 0) uniform B { vec4 tint; };"
			      "out vec4 o; void main() { o = tint; }");
	map = mapped_vertices(SLOT, COHERENT);
	bind_mapped_block(GL_UNIFORM_BUFFER, SLOT);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	scribble(map + (bad ? 0 : 16), 16);
	glFinish();
}

/* The whole buffer is bound, and each draw picks the element just written. */
SCENARIO(array_in_storage_block)
{
	char *map;

	stage(CORE, NULL);
	use_program(VS_COVER, "layout(binding = 0) buffer B { vec4 tints[]; };"
			      "layout(location = 0) uniform int n;"
			      "out vec4 o; void main() { o = tints[n]; }");
	map = mapped_vertices(SLOT, COHERENT);
	bind_mapped_block(GL_SHADER_STORAGE_BUFFER, SLOT);
	for (int i = 0; i < 4; i++) {
		int element = bad && i == 3 ? 1 : i;

		scribble(map + element * 16L, 16);
		glUniform1i(0, element);
		glDrawArrays(GL_TRIANGLES, 0, 3);
	}
	glFinish();
}

/* What the GPU writes into a mapped buffer is not the CPU's doing. */
SCENARIO(copy_still_writing)
{
	char data[VERTEX], *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	glDrawArrays(GL_POINTS, 0, 4);
	scribble(data, sizeof(data));
	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(data), data);
	glClearBufferSubData(GL_ARRAY_BUFFER, GL_R8, VERTEX, VERTEX, GL_RED,
			     GL_UNSIGNED_BYTE, data);
	glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 128, VERTEX);
	glFlush();
	if (!bad)
		glFinish();
	scribble(map + 128, VERTEX);
	glFinish();
}

/* No page is protected, so the kernel can write through the map as well. */
SCENARIO(read_into_map)
{
	int file = open("/proc/self/exe", O_RDONLY);
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SLOT, COHERENT);
	glDrawArrays(GL_POINTS, 0, 1);
	REQUIRE(read(file, map + (bad ? 0 : VERTEX), 4) == 4);
	close(file);
	glDeleteBuffers(1, (GLuint[]){ 1 });
}

/* The last read-back is still in flight at the end, in either form. */
SCENARIO(pixels_under_a_map)
{
	stage_points(NULL);
	glBindBuffer(GL_PIXEL_PACK_BUFFER, vertex_storage(SLOT));
	glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, SLOT,
			 GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT |
				 GL_MAP_COHERENT_BIT);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	if (!bad)
		wait_for(fence());
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
}

static void print_resident_kib(void)
{
	FILE *status = fopen("/proc/self/status", "r");
	char line[256];

	REQUIRE(status);
	while (fgets(line, sizeof(line), status))
		if (!strncmp(line, "RssAnon:", 8))
			printf("%ld\n", atol(line + 8));
	fclose(status);
}

/*
 * Every draw has a range of its own, and the argument is their number. All of
 * the checker's tables are full by the time of the first figure.
 */
SCENARIO(never_waits)
{
	static GLsync fences[4096];
	long draws = atol(argument), vertices = 1 << 20;

	stage_points(NULL);
	glEnable(GL_RASTERIZER_DISCARD);
	mapped_vertices(vertices * VERTEX, COHERENT);
	for (long i = 0; i < draws; i++) {
		glDrawArrays(GL_POINTS, (GLint)(2 * i % vertices), 1);
		if (i % 32 == 0) {
			glDeleteSync(fences[i / 32 % 4096]);
			fences[i / 32 % 4096] = fence();
		}
		if (i == 200000 || i == draws - 1)
			print_resident_kib();
	}
}
