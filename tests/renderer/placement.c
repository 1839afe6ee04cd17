// SPDX-License-Identifier: MIT
/* Where a twin may lie, and what Mesa touches around it. */
#include <string.h>
#include <sys/mman.h>

#include "property.h"

#define STORE_ALIGNMENT 64

static void twins_share_a_page_at_any_multiple_of_64(void)
{
	static const uint32_t colors[] = { RED, GREEN, BLUE };
	const size_t stride = 3 * STORE_ALIGNMENT;
	char *page = pages_create(PAGE);
	GLuint twins[ARRAY_SIZE(colors)];

	for (size_t i = 0; i < ARRAY_SIZE(twins); i++)
		twins[i] = pin_paint(page + (i + 1) * stride, colors[i]);
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		set_step("%s", route_name(route));
		for (size_t i = 0; i < ARRAY_SIZE(twins); i++)
			CHECK_EQ(route_paint(route, twins[i]), colors[i]);
	}
}

/* After the page that gemgl keeps readable comes one that is not. */
static void reads_end_within_a_page_of_a_buffers_end(void)
{
	char *pages = pages_create(2 * PAGE);
	GLuint twin = pin_paint(pages + PAGE - 2 * STORE_ALIGNMENT, GREEN);

	CHECK(!mprotect(pages, 2 * PAGE, PROT_READ));
	for (enum route route = 0; route < ROUTE_COUNT; route++) {
		set_step("%s", route_name(route));
		CHECK_EQ(route_paint(route, twin), GREEN);
	}
}

/* The bytes after a store are another store's. */
static void a_shader_cannot_write_past_a_buffers_end(void)
{
	uint32_t *words = (uint32_t *)pages_create(PAGE);
	GLuint program = program_compile(
		"layout(std430) buffer S { uint words[]; };"
		"void main() { words[gl_VertexID] = 1u; gl_Position = vec4(0.0); }",
		"out vec4 result; void main() { result = vec4(0.0); }");

	program_link(program);
	glUseProgram(program);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
			 pin(words, STORE_ALIGNMENT));
	glDrawArrays(GL_POINTS, 0, 2 * PAGE);
	glFinish();
	for (size_t i = 0; i < PAGE / sizeof(*words); i++)
		CHECK_EQ(words[i], i < STORE_ALIGNMENT / sizeof(*words));
}

/* The memory may by then be another store's, or zeros that cannot be written. */
static void a_stale_binding_is_only_read(void)
{
	GLuint fresh = pin_paint(pages_create(PAGE), GREEN);

	for (enum route stale = 0; stale < ROUTE_COUNT; stale++) {
		char *page = pages_create(PAGE);
		GLuint twin = pin_paint(page, RED);

		set_step("%s", route_name(stale));
		CHECK_EQ(route_paint(stale, twin), RED);
		twin_destroy(twin);
		memset(page, 0, PAGE);
		CHECK(!mprotect(page, PAGE, PROT_READ));
		for (enum route route = ROUTE_COUNT; route-- > 0;)
			CHECK_EQ(route_paint(route, fresh), GREEN);
	}
}

static void a_buffer_has_less_than_4_gib(void)
{
	char *memory = pages_create(4 * GIB + PAGE);
	const GLintptr last = 4 * GIB - 2 * PAGE;
	const uint32_t green = GREEN;
	GLuint twin = pin(memory, 4 * GIB - 1);

	twin_write(twin, last, sizeof(green), &green);
	CHECK_EQ(*(uint32_t *)(memory + last), GREEN);
	glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, twin, last, PAGE);
	route_draw(BY_STORAGE);
	CHECK_EQ(take_frame(), GREEN);
	CHECK(!twin_point(twin_create(), memory, 4 * GIB));
}

const struct property placement_properties[] = {
	PROPERTY(twins_share_a_page_at_any_multiple_of_64, EVERY_API),
	PROPERTY(reads_end_within_a_page_of_a_buffers_end, CORE),
	PROPERTY(a_shader_cannot_write_past_a_buffers_end, CORE),
	PROPERTY(a_stale_binding_is_only_read, CORE),
	PROPERTY(a_buffer_has_less_than_4_gib, CORE),
	{},
};
