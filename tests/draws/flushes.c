// SPDX-License-Identifier: MIT
/* Writes through maps that need a flush or a barrier. See unflushed.suite. */
#include "streams.h"

#define SIZE 256
#define WRITE_EXPLICIT (GL_MAP_WRITE_BIT | EXPLICIT)

SCENARIO(persistent_not_flushed)
{
	stage_points(NULL);
	scribble(mapped_vertices(SIZE, PERSISTENT | EXPLICIT), VERTEX);
	if (!bad)
		glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, VERTEX);
	glDrawArrays(GL_POINTS, 0, 1);
}

SCENARIO(barrier_for_explicit_flush)
{
	stage_points(NULL);
	scribble(mapped_vertices(SIZE,
				 (bad ? PERSISTENT : COHERENT) | EXPLICIT),
		 VERTEX);
	glMemoryBarrier(GL_ALL_BARRIER_BITS);
	glDrawArrays(GL_POINTS, 0, 1);
}

SCENARIO(no_client_barrier)
{
	stage_points(NULL);
	scribble(mapped_vertices(SIZE, PERSISTENT), VERTEX);
	glMemoryBarrier(bad ? GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT :
			      GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT);
	glDrawArrays(GL_POINTS, 0, 1);
}

SCENARIO(unmap_for_barrier)
{
	stage_points(NULL);
	scribble(mapped_vertices(SIZE, PERSISTENT), VERTEX);
	if (!bad)
		glUnmapBuffer(GL_ARRAY_BUFFER);
	glDrawArrays(GL_POINTS, 0, 1);
}

SCENARIO(write_after_flush)
{
	char *map;

	stage_points(NULL);
	map = mapped_vertices(SIZE, PERSISTENT | EXPLICIT);
	scribble(map, 2L * VERTEX);
	glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 2L * VERTEX);
	scribble(map + (bad ? 1L : 2L) * VERTEX, VERTEX);
	glDrawArrays(GL_POINTS, 0, 2);
}

SCENARIO(flush_too_short)
{
	stage_points(NULL);
	scribble(mapped_vertices(SIZE, WRITE_EXPLICIT), SIZE);
	glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, bad ? 3 : 3 * VERTEX);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDrawArrays(GL_POINTS, 0, 3);
}

static void flush_at_64(GLsizeiptr mapped, GLintptr offset)
{
	stage_points(NULL);
	vertex_storage(SIZE);
	scribble(glMapBufferRange(GL_ARRAY_BUFFER, 64, mapped, WRITE_EXPLICIT),
		 VERTEX);
	glFlushMappedBufferRange(GL_ARRAY_BUFFER, offset, VERTEX);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDrawArrays(GL_POINTS, 64 / VERTEX, 1);
}

SCENARIO(offset_from_buffer)
{
	flush_at_64(128, bad ? 64 : 0);
}

SCENARIO(offset_refused)
{
	flush_at_64(VERTEX, bad ? 64 : 0);
}

SCENARIO(written_again_in_time)
{
	static const char zeros[VERTEX];

	stage_points(NULL);
	scribble(mapped_vertices(SIZE, WRITE_EXPLICIT), 3L * VERTEX);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glBufferSubData(GL_ARRAY_BUFFER, 0, VERTEX, zeros);
	write_mapped(VERTEX, VERTEX, GL_MAP_WRITE_BIT);
	glDrawArrays(GL_POINTS, 0, bad ? 3 : 2);
}

SCENARIO(pixels_not_flushed)
{
	GLuint buffer;

	stage_points(NULL);
	texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
	buffer = vertex_storage(SIZE);
	scribble(glMapNamedBufferRange(buffer, 0, SIZE, PERSISTENT | EXPLICIT),
		 SIZE);
	if (!bad)
		glFlushMappedNamedBufferRange(buffer, 0, SIZE);
	glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE,
			NULL);
}
