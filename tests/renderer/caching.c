// SPDX-License-Identifier: MIT
/* What makes Mesa notice that a bound buffer has changed. */
#include <stdio.h>
#include <string.h>

#include "property.h"
#include "renderer/reload.h"

static uint32_t draw(enum route route)
{
	route_draw(route);
	return take_frame();
}

/* The cache lasts while a draw is queued, so each write follows one. */
static void uniforms_follow_writes_through_the_twin(void)
{
	const uint32_t blue = BLUE, green = GREEN;
	uint32_t *word = (uint32_t *)pages_create(PAGE);
	GLuint twin = pin_paint(word, RED);

	route_bind(BY_UNIFORM, twin);
	route_draw(BY_UNIFORM);
	*word = GREEN;
	printf("# a direct write is %s\n",
	       draw(BY_UNIFORM) == GREEN ? "seen" : "missed");

	route_draw(BY_UNIFORM);
	twin_write(twin, 0, sizeof(blue), &blue);
	CHECK_EQ(*word, BLUE);
	CHECK_EQ(draw(BY_UNIFORM), BLUE);

	route_draw(BY_UNIFORM);
	CHECK(twin_map(twin, 0, 4, GL_MAP_WRITE_BIT) == word);
	*word = RED;
	twin_unmap(twin);
	CHECK_EQ(draw(BY_UNIFORM), RED);

	if (current->flags & ES)
		return;
	route_draw(BY_UNIFORM);
	twin_clear(twin, GL_R32UI, 0, 4, GL_RED_INTEGER, GL_UNSIGNED_INT,
		   &green);
	CHECK_EQ(*word, GREEN);
	CHECK_EQ(draw(BY_UNIFORM), GREEN);
}

static void all_else_follows_direct_writes(void)
{
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		struct paint *paint = (struct paint *)pages_create(PAGE);

		if (route == BY_UNIFORM)
			continue;
		set_step("%s", route_name(route));
		route_bind(route, pin_paint(paint, RED));
		route_draw(route);
		*paint = paint_of(GREEN);
		CHECK_EQ(draw(route), GREEN);
		route_unbind(route);
	}
}

/* Mesa may give a write that discards a buffer new memory, which is not ours. */
static void a_twin_keeps_its_memory_when_it_is_overwritten(void)
{
	struct paint *paint = (struct paint *)pages_create(PAGE);
	struct paint green = paint_of(GREEN);
	GLuint twin = pin_paint(paint, RED);

	route_bind(BY_STORAGE, twin);
	route_draw(BY_STORAGE);
	twin_write(twin, 0, sizeof(green), &green);
	CHECK_EQ(paint->color, GREEN);
	CHECK(twin_map(twin, 0, sizeof(green), GL_MAP_WRITE_BIT) == paint);
	twin_unmap(twin);
}

static void reload(enum route route, GLuint twin)
{
	static const GLenum targets[] = {
		[BY_UNIFORM] = GL_UNIFORM_BUFFER,
		[BY_STORAGE] = GL_SHADER_STORAGE_BUFFER,
		[BY_ATOMIC] = GL_ATOMIC_COUNTER_BUFFER,
	};

	if (route <= BY_INDIRECT)
		mesa_reload_vertex_buffers();
	else if (route <= BY_ATOMIC)
		mesa_reload_indexed(targets[route], 0, twin);
	else
		mesa_reload_textures();
}

static void a_reload_finds_memory_that_another_context_gave(void)
{
	struct context *drawer = current, *other = context_create_shared();

	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		struct paint *moved = (struct paint *)pages_create(PAGE);
		GLuint twin;

		set_step("%s", route_name(route));
		context_use(drawer);
		twin = pin_paint(pages_create(PAGE), RED);
		route_bind(route, twin);
		CHECK_EQ(draw(route), RED);

		context_use(other);
		*moved = paint_of(GREEN);
		CHECK(twin_point(twin, moved, sizeof(*moved)));

		context_use(drawer);
		reload(route, twin);
		CHECK_EQ(draw(route), GREEN);
		route_unbind(route);
	}
}

static void a_context_finds_memory_that_it_gave(void)
{
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		struct paint *moved = (struct paint *)pages_create(PAGE);
		GLuint twin = pin_paint(pages_create(PAGE), RED);

		set_step("%s", route_name(route));
		route_bind(route, twin);
		CHECK_EQ(draw(route), RED);
		*moved = paint_of(GREEN);
		CHECK(twin_point(twin, moved, sizeof(*moved)));
		CHECK_EQ(draw(route), GREEN);
		route_unbind(route);
	}
}

const struct property caching_properties[] = {
	PROPERTY(uniforms_follow_writes_through_the_twin, CORE | ES),
	PROPERTY(all_else_follows_direct_writes, CORE),
	PROPERTY(a_twin_keeps_its_memory_when_it_is_overwritten, CORE),
	PROPERTY(a_reload_finds_memory_that_another_context_gave, EVERY_API),
	PROPERTY(a_context_finds_memory_that_it_gave, CORE),
	{},
};
