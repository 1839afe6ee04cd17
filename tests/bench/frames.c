// SPDX-License-Identifier: MIT
/* The cost of what programs do in every frame. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define MESHES 256
#define BLOCKS 256
#define BLOCK_STRIDE 256
#define RING_TRIANGLES 1024
#define INDICES 1000002
#define TEXTURE_SIZE 64

/* It covers no pixel's centre, so that rasterizing does not hide the rest. */
static const struct vertex speck[3] = {
	{ { 0, 0 }, RED },
	{ { 0.001f, 0 }, RED },
	{ { 0, 0.001f }, RED },
};

static GLuint buffers[MESHES], arrays[MESHES];
static unsigned int turn;

static void set_pointers(void)
{
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(struct vertex),
			      NULL);
	glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE,
			      sizeof(struct vertex),
			      BUFFER_OFFSET(offsetof(struct vertex, color)));
}

static void create_meshes(void)
{
	route_use_program(BY_VERTICES);
	glGenVertexArrays(MESHES, arrays);
	for (int i = 0; i < MESHES; i++) {
		glBindVertexArray(arrays[i]);
		buffers[i] =
			buffer_create(GL_ARRAY_BUFFER, sizeof(speck), speck);
		set_pointers();
		glEnableVertexAttribArray(0);
		glEnableVertexAttribArray(1);
	}
}

/* The state that the work left must still draw. */
static double checked(double cost)
{
	const struct paint paint = paint_of(GREEN);

	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(paint.vertices),
			paint.vertices);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	CHECK_EQ(take_frame(), GREEN);
	return cost;
}

static void work_arrays(long unused)
{
	glBindVertexArray(arrays[++turn % MESHES]);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

double cost_of_arrays(long unused)
{
	double cost;

	create_meshes();
	cost = fastest(work_arrays, 0);
	glBindBuffer(GL_ARRAY_BUFFER, buffers[turn % MESHES]);
	return checked(cost);
}

static void work_pointers(long unused)
{
	glBindBuffer(GL_ARRAY_BUFFER, buffers[++turn % MESHES]);
	set_pointers();
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

double cost_of_pointers(long unused)
{
	create_meshes();
	return checked(fastest(work_pointers, 0));
}

static void work_indices(long writes)
{
	static const GLuint first;

	if (writes)
		glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof(first),
				&first);
	glDrawElements(GL_TRIANGLES, INDICES, GL_UNSIGNED_INT, NULL);
}

double cost_of_indices(long writes)
{
	GLuint *indices = malloc(INDICES * sizeof(*indices));

	CHECK(indices);
	for (GLuint i = 0; i < INDICES; i++)
		indices[i] = i % 3;
	create_meshes();
	buffer_create(GL_ELEMENT_ARRAY_BUFFER, INDICES * sizeof(*indices),
		      indices);
	free(indices);
	return checked(fastest(work_indices, writes));
}

static void work_map(long unused)
{
	GLint triangle = (GLint)(++turn % RING_TRIANGLES);
	void *map = glMapBufferRange(
		GL_ARRAY_BUFFER, triangle * (GLintptr)sizeof(speck),
		sizeof(speck), GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT);

	CHECK(map);
	memcpy(map, speck, sizeof(speck));
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDrawArrays(GL_TRIANGLES, 3 * triangle, 3);
}

double cost_of_map(long unused)
{
	create_meshes();
	glBufferData(GL_ARRAY_BUFFER, RING_TRIANGLES * sizeof(speck), NULL,
		     GL_STREAM_DRAW);
	return checked(fastest(work_map, 0));
}

/* With no area, but with all of the state that a draw validates. */
static void draw_with_uniforms(void)
{
	static const GLubyte corners[] = { 0, 0, 0 };

	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, corners);
}

static void create_blocks(void)
{
	route_use_program(BY_UNIFORM);
	glGenBuffers(1, buffers);
	glBindBuffer(GL_UNIFORM_BUFFER, buffers[0]);
	glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)BLOCKS * BLOCK_STRIDE, NULL,
		     GL_DYNAMIC_DRAW);
	glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffers[0], 0, BLOCK_STRIDE);
	route_draw(BY_UNIFORM);
}

static GLintptr block_offset(void)
{
	return (GLintptr)(turn % BLOCKS) * BLOCK_STRIDE;
}

static double block_checked(double cost)
{
	const uint32_t green = GREEN;

	glBufferSubData(GL_UNIFORM_BUFFER, block_offset(), sizeof(green),
			&green);
	route_draw(BY_UNIFORM);
	CHECK_EQ(take_frame(), GREEN);
	return cost;
}

static void work_range(long draws)
{
	turn++;
	glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffers[0], block_offset(),
			  BLOCK_STRIDE);
	if (draws)
		draw_with_uniforms();
}

double cost_of_range(long draws)
{
	create_blocks();
	return block_checked(fastest(work_range, draws));
}

static void work_uniforms(long draws)
{
	glBufferSubData(GL_UNIFORM_BUFFER, 0, 64, source_bytes(64));
	if (draws)
		draw_with_uniforms();
}

double cost_of_uniforms(long draws)
{
	create_blocks();
	return block_checked(fastest(work_uniforms, draws));
}

static void work_texture(long unused)
{
	GLuint name;

	glGenTextures(1, &name);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIZE, TEXTURE_SIZE, 0,
		     GL_RGBA, GL_UNSIGNED_BYTE,
		     source_bytes(4L * TEXTURE_SIZE * TEXTURE_SIZE));
	glDeleteTextures(1, &name);
}

double cost_of_texture(long unused)
{
	return fastest(work_texture, 0);
}

static void work_command(long fails)
{
	glCullFace(fails ? GL_NONE : GL_BACK);
	if (fails)
		CHECK(glGetError() == GL_INVALID_ENUM);
}

double cost_of_command(long fails)
{
	return fastest(work_command, fails);
}
