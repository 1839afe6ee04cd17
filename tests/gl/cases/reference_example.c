// SPDX-License-Identifier: MIT
/* The example of the reference pages, and both of its branches. */
#include <stdlib.h>

#include "test.h"

static GLuint upload(GLenum target, GLsizeiptr size, const void *data)
{
	GLuint name = buffer_create(target, size, NULL);
	GLint actual = -1;

	glBufferSubData(target, 0, size, data);
	glGetBufferParameteriv(target, GL_BUFFER_SIZE, &actual);
	if (actual == size)
		return name;
	CHECK_EQ(actual, 0);
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	buffer_delete(name);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK(!glIsBuffer(name));
	return 0;
}

TEST(draws_from_two_handles, EVERY_API)
{
	struct paint paint = paint_of(GREEN);
	GLuint names[2];

	CHECK_HANDLES(0);
	names[0] = upload(GL_ARRAY_BUFFER, sizeof(paint), &paint);
	names[1] = upload(GL_ELEMENT_ARRAY_BUFFER, sizeof(paint.indices),
			  paint.indices);
	CHECK_HANDLES(2);
	CHECK_EQ(live_bytes(), sizeof(paint) + sizeof(paint.indices));

	attach_vertices(names[0]);
	draw_vertices();
	CHECK_EQ(take_frame(), GREEN);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL);
	CHECK_EQ(take_frame(), GREEN);

	glFinish();
	glDeleteBuffers(2, names);
	CHECK_HANDLES(0);
}

TEST(the_failure_branch_is_reachable, EVERY_API, .vram = "2M")
{
	void *data = calloc(1, 2 * MIB + 1);

	CHECK(!upload(GL_ARRAY_BUFFER, 2 * MIB + 1, data));
	CHECK(!upload(GL_ELEMENT_ARRAY_BUFFER, 2 * MIB + 1, data));
	CHECK_HANDLES(0);
	CHECK_EQ(live_bytes(), 0);

	CHECK(upload(GL_ARRAY_BUFFER, 2 * MIB, data));
	CHECK(!upload(GL_ELEMENT_ARRAY_BUFFER, 1, data));
	CHECK_HANDLES(1);
	free(data);
}
