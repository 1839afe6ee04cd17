// SPDX-License-Identifier: MIT
/* For --poison-each. Here `bad` makes a mistake, as in the checker's scenarios. */
#include <time.h>
#include <unistd.h>

#include "support.h"

static const uint32_t blank[SIDE * SIDE];

static void fill(int x, int width)
{
	glTexSubImage2D(GL_TEXTURE_2D, 0, x, 0, width, SIDE, GL_RGBA,
			GL_UNSIGNED_BYTE, blank);
}

static GLuint allocate(void)
{
	GLuint texture = new_texture(GL_TEXTURE_2D);

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIDE, SIDE);
	return texture;
}

static void read_all(void)
{
	uint32_t pixels[SIDE * SIDE];

	glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void make_atlas(bool bad)
{
	glObjectLabel(GL_TEXTURE, new_texture(GL_TEXTURE_2D), -1, "glyphs");
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIDE, SIDE);
	fill(0, bad ? SIDE - 1 : SIDE);
	attach(GL_COLOR_ATTACHMENT0, integer(GL_TEXTURE_BINDING_2D), 0);
}

#define FOUR(call) call, call, call, call

/* Thirty-two other stacks leave contents undefined that nobody sees. */
SCENARIO(one_among_many)
{
	stage_api(NULL);
	FOUR(FOUR(allocate())), FOUR(FOUR(allocate()));
	make_atlas(bad);
	read_all();
}

/* The strip that is not filled lies beside the one that is sampled, or in it. */
SCENARIO(sampled_margin)
{
	stage_api(NULL);
	use_program(VS_COVER,
		    "uniform sampler2D source; out vec4 o; "
		    "void main() { o = texture(source, vec2(0.5)); }");
	allocate();
	fill(0, 4);
	if (!bad)
		fill(4, 1);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	read_all();
}

/* Magenta is NaN in a buffer, and that shows as zeros do. */
SCENARIO(unwritten_block)
{
	stage_api(NULL);
	use_program(VS_COVER,
		    "layout(std140, binding = 0) uniform B { vec4 c; }; "
		    "out vec4 o; void main() { o = c; }");
	glBindBufferBase(GL_UNIFORM_BUFFER, 0,
			 buffer_of(GL_UNIFORM_BUFFER, 256, NULL));
	if (!bad)
		glBufferSubData(GL_UNIFORM_BUFFER, 0, 16, blank);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	read_all();
}

SCENARIO(two_that_need_each_other)
{
	stage(CORE, NULL);
	use_program(
		VS_COVER,
		"layout(binding = 0) uniform sampler2D a; "
		"layout(binding = 1) uniform sampler2D b; out vec4 o; "
		"void main() { o = texture(a, vec2(0)) * texture(b, vec2(0)); }");
	allocate();
	allocate();
	glActiveTexture(GL_TEXTURE1);
	allocate();
	allocate();
	if (!bad)
		fill(0, SIDE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	read_all();
}

static void read_from_buffer(bool bad)
{
	char bytes[100];

	buffer_of(GL_ARRAY_BUFFER, 200, NULL);
	glBufferSubData(GL_ARRAY_BUFFER, 0, bad ? 96 : 100, blank);
	glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(bytes), bytes);
}

static void read_through_map(bool bad)
{
	buffer_of(GL_ARRAY_BUFFER, 200, bad ? NULL : blank);
	glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
	glUnmapBuffer(GL_ARRAY_BUFFER);
}

static void read_into_buffer(bool bad)
{
	allocate();
	fill(0, bad ? 1 : SIDE);
	buffer_of(GL_PIXEL_PACK_BUFFER, 4096, NULL);
	glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_FLOAT, (void *)8);
	glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
	glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
	glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

static void read_after_invalidating(bool bad)
{
	make_atlas(false);
	glInvalidateFramebuffer(GL_FRAMEBUFFER, 1,
				&(GLenum){ GL_COLOR_ATTACHMENT0 });
	if (!bad)
		glClear(GL_COLOR_BUFFER_BIT);
	read_all();
}

SCENARIO(each_way_to_read)
{
	stage(CORE, NULL);
	read_from_buffer(bad);
	read_through_map(bad);
	read_into_buffer(bad);
	read_after_invalidating(bad);
}

/* Two columns show the time. */
SCENARIO(with_a_clock)
{
	uint32_t clock[2 * SIDE];
	struct timespec now;

	stage(CORE, NULL);
	make_atlas(bad);
	clock_gettime(CLOCK_MONOTONIC, &now);
	for (size_t i = 0; i < LENGTH(clock); i++)
		clock[i] = now.tv_nsec ^ getpid();
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, SIDE, GL_RGBA,
			GL_UNSIGNED_BYTE, clock);
	read_all();
}

/* Nobody can tell what is read through a map that is for writing too. */
SCENARIO(only_the_exit_shows_it)
{
	buffer_of(GL_ARRAY_BUFFER, 16, bad ? NULL : blank);
	if (*(int *)glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE))
		exit(3);
}
