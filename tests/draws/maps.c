// SPDX-License-Identifier: MIT
/* Writes through a map that land where the map does not allow them. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "kit.h"

#define PERSISTENT (GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT)

static char *map_range(GLintptr offset, GLsizeiptr length, GLbitfield access)
{
	char *map = glMapBufferRange(GL_ARRAY_BUFFER, offset, length, access);

	REQUIRE(map);
	return map;
}

static GLuint make_persistent(GLsizeiptr size)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferStorage(GL_ARRAY_BUFFER, size, NULL,
			GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | PERSISTENT |
				GL_DYNAMIC_STORAGE_BIT);
	return buffer;
}

/* The write must still land, even that of a system call. */
SCENARIO(past_the_range)
{
	int fd = open("/proc/self/exe", O_RDONLY);
	char *map, landed[4];

	make_buffer(20000);
	map = map_range(0, bad ? 24 : 10004, GL_MAP_WRITE_BIT);
	REQUIRE(read(fd, map + 10000, 4) == 4);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glGetBufferSubData(GL_ARRAY_BUFFER, 10000, 4, landed);
	REQUIRE(!memcmp(landed, "\177ELF", 4));
	close(fd);
}

SCENARIO(before_the_range)
{
	make_buffer(256);
	map_range(128, 64, GL_MAP_WRITE_BIT)[bad ? -1 : 0] = 1;
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

SCENARIO(offset_added_twice)
{
	const GLintptr offset = 1 << 20;

	make_buffer(4 * offset);
	map_range(offset, 64, GL_MAP_WRITE_BIT)[bad ? offset : 0] = 1;
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

SCENARIO(map_for_reading)
{
	char *map;

	make_buffer(256);
	map = glMapBuffer(GL_ARRAY_BUFFER, bad ? GL_READ_ONLY : GL_READ_WRITE);
	map[7] = 1;
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

SCENARIO(late_in_many_maps)
{
	make_buffer(4096);
	for (int i = 0; i < 1000; i++) {
		memset(map_range(64, 16, GL_MAP_WRITE_BIT), 1,
		       16 + (bad && i == 900));
		glUnmapBuffer(GL_ARRAY_BUFFER);
	}
}

SCENARIO(never_unmapped)
{
	make_persistent(256);
	map_range(0, 64, GL_MAP_WRITE_BIT | PERSISTENT)[63 + bad] = 1;
}

/* Before the range by a clear and an upload, in it by a shader, and after it by a read. */
SCENARIO(gl_writes_too)
{
	GLuint buffer;
	char *map;

	stage(CORE, NULL);
	buffer = make_persistent(1024);
	map = map_range(256, 256, GL_MAP_READ_BIT | PERSISTENT);
	glClearBufferSubData(GL_ARRAY_BUFFER, GL_R8, 8, 4, GL_RED,
			     GL_UNSIGNED_BYTE, "e");
	glBufferSubData(GL_ARRAY_BUFFER, 0, 4, "abcd");
	if (bad)
		map[4] = 1;
	use_compute("layout(local_size_x = 1) in; layout(binding = 0)"
		    "buffer B { uint word; }; void main() { word = 5u; }");
	glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 256, 16);
	glDispatchCompute(1, 1, 1);
	glMemoryBarrier(GL_ALL_BARRIER_BITS);
	glClearColor(1, 1, 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)768);
	glFinish();
	REQUIRE(map[0] == 5);
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

/* The store has another's old bytes, which gemgl clears when a draw needs it. */
SCENARIO(store_cleared_late)
{
	GLuint old;
	char *map;

	stage(COMPAT, NULL);
	old = make_buffer(8192);
	memset(map_range(0, 8192, GL_MAP_WRITE_BIT), 9, 8192);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDeleteBuffers(1, &old);
	make_persistent(8192);
	map = map_range(0, 64, GL_MAP_WRITE_BIT | PERSISTENT);
	memset(map, 1, 64 + bad);
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glEnableClientState(GL_VERTEX_ARRAY);
	glDrawArrays(GL_POINTS, 0, 1);
	glUnmapBuffer(GL_ARRAY_BUFFER);
}
