// SPDX-License-Identifier: MIT
/* Prints the OpenGL version, and draws with the buffer target that 4.6 adds. */
#include <stddef.h>
#include <stdio.h>

#include "paint.h"

static uint32_t draw_counted(GLintptr count_offset)
{
	PFNGLMULTIDRAWELEMENTSINDIRECTCOUNTPROC draw =
		(PFNGLMULTIDRAWELEMENTSINDIRECTCOUNTPROC)eglGetProcAddress(
			"glMultiDrawElementsIndirectCount");

	draw(GL_TRIANGLES, GL_UNSIGNED_INT,
	     BUFFER_OFFSET(offsetof(struct paint, indirect)), count_offset, 1,
	     0);
	CHECK_ERROR(GL_NO_ERROR);
	return take_frame();
}

int main(void)
{
	static const GLuint counts[] = { 0, 1 };
	GLuint parameters;

	context_create(CORE, NULL);
	puts((const char *)glGetString(GL_VERSION));
	if (get_integer(GL_MINOR_VERSION) < 6)
		return 0;

	route_bind(BY_INDIRECT, paint_create(GREEN));
	route_use_program(BY_INDIRECT);
	parameters = buffer_create(GL_PARAMETER_BUFFER, sizeof(counts), counts);
	CHECK_EQ(get_integer(GL_PARAMETER_BUFFER_BINDING), parameters);
	CHECK_EQ(draw_counted(sizeof(*counts)), GREEN);
	CHECK(draw_counted(0) != GREEN);
	glBufferSubData(GL_PARAMETER_BUFFER, 0, sizeof(*counts), &counts[1]);
	CHECK_EQ(draw_counted(0), GREEN);
	buffer_delete(parameters);
	CHECK_EQ(get_integer(GL_PARAMETER_BUFFER_BINDING), 0);
	puts("drew");
	return 0;
}
