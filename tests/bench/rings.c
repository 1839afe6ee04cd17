// SPDX-License-Identifier: MIT
/* The cost of a frame that streams through a persistent map, with fences. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define SLOTS 3
#define SIDE 1024 /* Of a texture of one slot's bytes. */
#define SLOT_BYTES (SIDE * SIDE * 4L)
#define SLOT_VERTICES (SLOT_BYTES / (long)sizeof(struct vertex))
#define DRAWS 256

static char *ring;
static struct vertex *frame_data;
static GLsync fences[SLOTS];
static unsigned int frame;

static void use_slot(long slot, bool as_pixels)
{
	const GLsizei count = SLOT_VERTICES / DRAWS / 3 * 3;

	if (as_pixels) {
		glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, GL_RGBA,
				GL_UNSIGNED_BYTE,
				BUFFER_OFFSET(slot * SLOT_BYTES));
		return;
	}
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(struct vertex),
			      BUFFER_OFFSET(slot * SLOT_BYTES));
	glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE,
			      sizeof(struct vertex),
			      BUFFER_OFFSET(slot * SLOT_BYTES +
					    offsetof(struct vertex, color)));
	for (int i = 0; i < DRAWS; i++)
		glDrawArrays(GL_TRIANGLES, i * count, count);
}

static void work_ring(long as_pixels)
{
	long slot = ++frame % SLOTS;

	if (fences[slot]) {
		CHECK(glClientWaitSync(fences[slot], GL_SYNC_FLUSH_COMMANDS_BIT,
				       UINT64_MAX) != GL_WAIT_FAILED);
		glDeleteSync(fences[slot]);
	}
	frame_data->color = frame;
	memcpy(ring + slot * SLOT_BYTES, frame_data, SLOT_BYTES);
	use_slot(slot, as_pixels);
	fences[slot] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

double cost_of_ring(long as_pixels)
{
	const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT |
				  GL_MAP_COHERENT_BIT;
	GLenum target = as_pixels ? GL_PIXEL_UNPACK_BUFFER : GL_ARRAY_BUFFER;
	GLuint buffer, texture;
	double cost;

	/* The triangles have no area, so that rasterizing does not hide the rest. */
	frame_data = calloc(1, SLOT_BYTES);
	CHECK(frame_data);
	for (long i = 0; i < SLOT_VERTICES; i++)
		frame_data[i].color = RED;
	route_use_program(BY_VERTICES);
	glEnableVertexAttribArray(0);
	glEnableVertexAttribArray(1);
	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIDE, SIDE);
	glGenBuffers(1, &buffer);
	glBindBuffer(target, buffer);
	glBufferStorage(target, SLOTS * SLOT_BYTES, NULL, access);
	ring = glMapBufferRange(target, 0, SLOTS * SLOT_BYTES, access);
	CHECK(ring);

	cost = fastest(work_ring, as_pixels);
	free(frame_data);
	return cost;
}
