// SPDX-License-Identifier: MIT
/* A holder is known by its object, since Mesa may give its name to another. */
#include <stdlib.h>

#include "test.h"

static GLuint texture_of(GLuint name, GLuint buffer)
{
	glBindTexture(GL_TEXTURE_BUFFER, name);
	glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
	buffer_delete(buffer);
	return name;
}

static void start_reusing(unsigned int api)
{
	setenv("force_gl_names_reuse", "true", 1);
	/* Mesa would say that it has seen the variable. */
	setenv("MESA_DEBUG", "silent", 1);
	context_create(api, NULL);
}

/*
 * Leaves a deleted green texture bound in the current context, by @route, and
 * returns its name, which is now that of a red one.
 */
static GLuint supplant(unsigned int api, enum route route)
{
	GLuint green, name, again;
	struct context *first;

	start_reusing(api);
	first = current;
	green = paint_create(GREEN);
	route_bind(route, green);
	buffer_delete(green);
	name = get_integer(GL_TEXTURE_BINDING_BUFFER);
	if (route == BY_IMAGE)
		glBindTexture(GL_TEXTURE_BUFFER, 0);

	context_create_shared();
	glDeleteTextures(1, &name);
	glGenTextures(1, &again);
	CHECK_EQ(again, name);
	texture_of(name, paint_create(RED));
	glBindTexture(GL_TEXTURE_BUFFER, 0);
	context_use(first);
	CHECK_HANDLES(2);
	return name;
}

static void check_draws(enum route route, uint32_t color)
{
	GLuint other;

	glFinish();
	CHECK_HANDLES(color == GREEN ? 2 : 1);
	/* This would take the memory of a store that was freed too soon. */
	other = paint_create(BLUE);
	route_draw(route);
	CHECK_EQ(take_frame(), color);
	buffer_delete(other);
}

TEST(popping_attributes_keeps_the_deleted_texture, 0)
{
	supplant(COMPAT, BY_TEXTURE);
	glPushAttrib(GL_TEXTURE_BIT);
	glPopAttrib();
	check_draws(BY_TEXTURE, GREEN);
}

TEST(a_list_binds_the_new_texture_only_when_it_runs, 0)
{
	GLuint name = supplant(COMPAT, BY_TEXTURE), lists = glGenLists(2);

	glNewList(lists, GL_COMPILE);
	glBindTexture(GL_TEXTURE_BUFFER, name);
	glEndList();
	check_draws(BY_TEXTURE, GREEN);
	glCallList(lists + 1);
	check_draws(BY_TEXTURE, GREEN);
	glCallList(lists);
	check_draws(BY_TEXTURE, RED);
}

TEST(two_textures_of_one_name_and_one_buffer, 0)
{
	GLuint name, buffer, red;
	struct context *first;

	start_reusing(COMPAT);
	first = current;
	buffer = paint_create(GREEN);
	route_bind(BY_TEXTURE, buffer);
	name = get_integer(GL_TEXTURE_BINDING_BUFFER);
	context_create_shared();
	glDeleteTextures(1, &name);
	texture_of(name, buffer);

	context_use(first);
	glPushAttrib(GL_TEXTURE_BIT);
	glPopAttrib();
	red = paint_create(RED);
	glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, red);
	buffer_delete(red);
	CHECK_HANDLES(2);
	glBindTexture(GL_TEXTURE_BUFFER, name);
	CHECK_HANDLES(1);
	paint_create(BLUE);
	route_draw(BY_TEXTURE);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(binding_another_target_keeps_the_deleted_texture, 0)
{
	GLuint name = supplant(CORE, BY_TEXTURE), flat;

	glCreateTextures(GL_TEXTURE_2D, 1, &flat);
	glBindTextureUnit(0, flat);
	glBindTextures(0, 1, &flat);
	check_draws(BY_TEXTURE, GREEN);
	glBindTextureUnit(0, name);
	check_draws(BY_TEXTURE, RED);
}

TEST(a_refused_bind_keeps_the_deleted_texture, 0)
{
	GLuint name = supplant(ES, BY_TEXTURE), flat;

	glGenTextures(1, &flat);
	glBindTexture(GL_TEXTURE_2D, flat);
	glBindTexture(GL_TEXTURE_BUFFER, flat);
	CHECK_ERROR(GL_INVALID_OPERATION);
	check_draws(BY_TEXTURE, GREEN);
	glBindTexture(GL_TEXTURE_BUFFER, name);
	check_draws(BY_TEXTURE, RED);
}

TEST(an_image_unit_keeps_the_deleted_texture, 0)
{
	GLuint name = supplant(COMPAT, BY_IMAGE);
	const GLuint names[] = { name, name + 100 };

	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glPopAttrib();
	glBindImageTexture(0, name, -1, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
	CHECK_ERROR(GL_INVALID_VALUE);
	glBindImageTextures(0, 1, &names[1]);
	CHECK_ERROR(GL_INVALID_OPERATION);
	check_draws(BY_IMAGE, GREEN);
	glBindImageTextures(0, 2, names);
	CHECK_ERROR(GL_INVALID_OPERATION);
	check_draws(BY_IMAGE, RED);
}

TEST(the_old_name_of_the_delete_command_deletes, COMPAT)
{
	void (*delete_textures)(GLsizei, const GLuint *) =
		(void *)eglGetProcAddress("glDeleteTexturesEXT");
	GLuint name = texture_of(7, paint_create(GREEN));

	delete_textures(1, &name);
	CHECK(!glIsTexture(name));
	CHECK_HANDLES(0);
}

TEST(popping_restores_nothing_to_a_name_that_was_only_generated, 0)
{
	GLuint buffer, array;

	start_reusing(COMPAT);
	buffer = paint_create(GREEN);
	route_bind(BY_VERTICES, buffer);
	array = get_integer(GL_VERTEX_ARRAY_BINDING);
	glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
	glDeleteVertexArrays(1, &array);
	glGenVertexArrays(1, &array);
	glPopClientAttrib();

	/* This goes to the default array, and must be recorded there. */
	CHECK_EQ(get_integer(GL_VERTEX_ARRAY_BINDING), 0);
	attach_vertices(buffer);
	glBindVertexArray(array);
	buffer_delete(buffer);
	CHECK_HANDLES(1);
}
