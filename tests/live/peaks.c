// SPDX-License-Identifier: MIT
/* Programs that free all that they use. */
#include "scenario.h"

#define MIB (1 << 20)

static void load_meshes(GLuint *buffers, int count)
{
	for (int i = 0; i < count; i++) {
		buffers[i] = make_buffer(MIB);
		set_label(buffers[i], "<mesh>");
	}
}

static GLuint load_atlas(void)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1024, 1024);
	return texture;
}

static void use_scratch(void)
{
	GLuint buffer = make_buffer(3 * MIB);

	glDeleteBuffers(1, &buffer);
}

/* The peak is 4 MiB, and one more for each mesh that the argument asks for. */
SCENARIO(level)
{
	int count = (int)strtol(argument, NULL, 10);
	GLuint buffers[16], atlas;

	REQUIRE(count <= 16);
	use_scratch();
	for (int round = 0; round < 2; round++) {
		atlas = load_atlas();
		load_meshes(buffers, count);
		glDeleteBuffers(count, buffers);
		glDeleteTextures(1, &atlas);
	}
	puts(glGetError() ? "refused" : "all fitted");
}
