// SPDX-License-Identifier: MIT
/* What a delete does to the bindings and maps of the current context. */
#include "targets.h"
#include "test.h"

static void check_bindings(const struct target *row, GLuint name)
{
	CHECK_EQ(get_integer(row->query), name);
	if (!row->index_limit)
		return;
	CHECK_EQ(get_indexed(row->query, 0), name);
	CHECK_EQ(get_indexed(row->query, get_integer(row->index_limit) - 1),
		 name);
}

TEST(every_binding_becomes_zero, EVERY_API)
{
	GLuint name = paint_create(RED);

	for (const struct target *row = targets; row < targets + TARGET_COUNT;
	     row++) {
		if (!(row->apis & current->flags))
			continue;
		set_step("binding %#x", row->target);
		glBindBuffer(row->target, name);
		if (row->index_limit) {
			glBindBufferBase(row->target, 0, name);
			glBindBufferRange(row->target,
					  get_integer(row->index_limit) - 1,
					  name, 0, 16);
		}
		check_bindings(row, name);
	}
	buffer_delete(name);
	CHECK_HANDLES(0);
	for (int i = 0; i < TARGET_COUNT; i++) {
		set_step("after deleting from %#x", targets[i].target);
		if (targets[i].apis & current->flags)
			check_bindings(&targets[i], 0);
	}
}

TEST(only_that_buffer_leaves_the_current_array, EVERY_API)
{
	GLuint name = paint_create(RED), other = paint_create(GREEN);

	attach_vertices(name);
	glBindBuffer(GL_ARRAY_BUFFER, other);
	glVertexAttribPointer(15, 4, GL_FLOAT, GL_FALSE, 0, NULL);
	CHECK_EQ(attribute_buffer(1), name);
	buffer_delete(name);
	CHECK_EQ(attribute_buffer(0), 0);
	CHECK_EQ(attribute_buffer(1), 0);
	CHECK_EQ(attribute_buffer(15), other);
	CHECK_EQ(get_integer(GL_ARRAY_BUFFER_BINDING), other);
	CHECK_HANDLES(1);
}

TEST(zero_means_client_memory_again, COMPAT | ES)
{
	struct paint paint = paint_of(GREEN);
	GLuint name = paint_create(RED);

	attach_vertices(name);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, name);
	route_draw(BY_INDICES);
	CHECK_EQ(take_frame(), RED);
	buffer_delete(name);

	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, sizeof(struct vertex),
			      paint.vertices[0].position);
	glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE,
			      sizeof(struct vertex), &paint.vertices[0].color);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, paint.indices);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(pixel_transfers_use_client_memory_again, EVERY_API)
{
	GLuint name = buffer_create(GL_PIXEL_PACK_BUFFER, 4 * KIB, NULL);

	glClearColor(0, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, BUFFER_OFFSET(8));
	CHECK_EQ(buffer_word(GL_PIXEL_PACK_BUFFER, 8), GREEN);
	buffer_delete(name);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(legacy_arrays_let_go, COMPAT)
{
	static const GLenum queries[] = {
		GL_VERTEX_ARRAY_BUFFER_BINDING,
		GL_NORMAL_ARRAY_BUFFER_BINDING,
		GL_COLOR_ARRAY_BUFFER_BINDING,
		GL_INDEX_ARRAY_BUFFER_BINDING,
		GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
		GL_EDGE_FLAG_ARRAY_BUFFER_BINDING,
		GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING,
		GL_FOG_COORD_ARRAY_BUFFER_BINDING,
	};
	GLuint name = buffer_create(GL_ARRAY_BUFFER, 256, NULL);

	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glNormalPointer(GL_FLOAT, 0, NULL);
	glColorPointer(4, GL_FLOAT, 0, NULL);
	glIndexPointer(GL_FLOAT, 0, NULL);
	glClientActiveTexture(GL_TEXTURE3);
	glTexCoordPointer(2, GL_FLOAT, 0, NULL);
	glEdgeFlagPointer(0, NULL);
	glSecondaryColorPointer(3, GL_FLOAT, 0, NULL);
	glFogCoordPointer(GL_FLOAT, 0, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++)
		CHECK_EQ(get_integer(queries[i]), name);
	buffer_delete(name);
	for (size_t i = 0; i < ARRAY_SIZE(queries); i++)
		CHECK_EQ(get_integer(queries[i]), 0);
	CHECK_HANDLES(0);
}

TEST(a_mapped_buffer_is_unmapped, EVERY_API)
{
	struct context *first = current, *second;
	GLuint name = paint_create(GREEN);

	/* The second context's binding is a way to see the deleted object. */
	second = context_create_shared();
	glBindBuffer(GL_ARRAY_BUFFER, name);
	context_use(first);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_WRITE_BIT));
	buffer_delete(name);
	CHECK_ERROR(GL_NO_ERROR);

	context_use(second);
	CHECK_EQ(buffer_parameter(GL_ARRAY_BUFFER, GL_BUFFER_MAPPED), GL_FALSE);
	CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0), GREEN);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	CHECK_HANDLES(0);
}

TEST(a_map_that_was_drawn_from_is_unmapped, EVERY_API)
{
	GLuint name = paint_create(GREEN), array;

	glGenVertexArrays(1, &array);
	glBindVertexArray(array);
	attach_vertices(name);
	draw_vertices();
	CHECK_EQ(take_frame(), GREEN);
	glBindVertexArray(current->vertex_array);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	CHECK(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT));
	buffer_delete(name);

	/* A draw from a buffer that is still mapped would be an error. */
	glBindVertexArray(array);
	draw_vertices();
	CHECK_EQ(take_frame(), GREEN);
}
