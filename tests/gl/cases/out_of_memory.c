// SPDX-License-Identifier: MIT
/* Running out of VRAM, and the extensions that say how much is left. */
#include "test.h"

static void check_refused(void)
{
	CHECK_ERROR(GL_OUT_OF_MEMORY);
	CHECK_EQ(buffer_parameter(GL_ARRAY_BUFFER, GL_BUFFER_SIZE), 0);
	CHECK_EQ(gemgl_buffer_handle(get_integer(GL_ARRAY_BUFFER_BINDING)), 0);
}

TEST(other_buffers_are_unharmed, EVERY_API, .vram = "2M")
{
	GLuint name = paint_create(GREEN);

	buffer_create(GL_ARRAY_BUFFER, 2 * MIB, NULL);
	check_refused();
	glBufferStorage(GL_ARRAY_BUFFER, 2 * MIB, NULL, 0);
	check_refused();
	CHECK_HANDLES(1);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

TEST(a_store_that_fills_vram_can_be_replaced, EVERY_API, .vram = "2M")
{
	buffer_create(GL_ARRAY_BUFFER, 2 * MIB, NULL);
	glBufferData(GL_ARRAY_BUFFER, 2 * MIB - 1, NULL, GL_STATIC_DRAW);
	CHECK_ERROR(GL_NO_ERROR);
	glBufferData(GL_ARRAY_BUFFER, 3 * MIB, NULL, GL_STATIC_DRAW);
	check_refused();
	CHECK_HANDLES(0);
}

TEST(a_bound_buffer_that_lost_its_store_can_get_another, EVERY_API,
     .vram = "2M")
{
	GLuint name = paint_create(RED);

	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBufferData(GL_ARRAY_BUFFER, 3 * MIB, NULL, GL_STATIC_DRAW);
	check_refused();
	CHECK_EQ(take_frame(), RED);
	paint_store(name, GREEN, 256);
	route_draw(BY_STORAGE);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(stores_of_4_gib_are_refused_when_allocated, EVERY_API)
{
	static const int64_t sizes[] = { 4LL * GIB, 4LL * GIB + 64, INT64_MAX };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		buffer_create(GL_ARRAY_BUFFER, sizes[i], NULL);
		check_refused();
		glBufferStorage(GL_ARRAY_BUFFER, sizes[i], NULL, 0);
		check_refused();
	}
	CHECK_HANDLES(0);
}

TEST(a_large_store_is_refused_or_draws, CORE | EMBEDDED_ONLY)
{
	static const int64_t sizes[] = { 2LL * GIB - 1, 2LL * GIB,
					 4LL * GIB - 4096, 4LL * GIB - 1 };
	struct paint paint = paint_of(GREEN);

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		GLuint name = buffer_create(GL_ARRAY_BUFFER, sizes[i], NULL);

		set_step("%lld bytes", (long long)sizes[i]);
		if (gemgl_buffer_handle(name)) {
			glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(paint),
					&paint);
			CHECK_EQ(route_paint(BY_INDICES, name), GREEN);
			CHECK_ERROR(GL_NO_ERROR);
		} else {
			check_refused();
		}
		buffer_delete(name);
	}
}

TEST(waits_for_stores_that_rendering_holds, EVERY_API, .vram = "2M")
{
	for (uint32_t i = 0; i < 6; i++) {
		GLuint name;

		glGenBuffers(1, &name);
		paint_store(name, RED, 2 * MIB);
		route_bind(BY_STORAGE, name);
		route_draw(BY_STORAGE);
		paint_store(name, GREEN + i, 2 * MIB - 64);
		route_draw(BY_STORAGE);
		buffer_delete(name);
		CHECK_ERROR(GL_NO_ERROR);
	}
	CHECK_EQ(take_frame(), GREEN + 5);
}

static void check_waits_for(struct context *drawer, struct context *allocator)
{
	GLuint name;

	context_use(drawer);
	glGenBuffers(1, &name);
	paint_store(name, GREEN, 2 * MIB);
	route_bind(BY_STORAGE, name);
	route_draw(BY_STORAGE);
	buffer_delete(name);

	context_use(allocator);
	glGenBuffers(1, &name);
	paint_store(name, RED, 2 * MIB);
	CHECK_ERROR(GL_NO_ERROR);
	buffer_delete(name);
	context_use(drawer);
	CHECK_EQ(take_frame(), GREEN);
}

TEST(waits_for_other_contexts, EVERY_API, .vram = "2M")
{
	struct context *first = current;

	set_step("same share group");
	check_waits_for(first, context_create_shared());
	set_step("another share group");
	check_waits_for(first, context_create(first->flags, NULL));
}

static void check_free_kib(GLint expected)
{
	GLint pool[4] = { -1, -1, -1, -1 };
	GLint64 wide = -1;
	GLfloat real = -1;

	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX),
		 expected);
	glGetInteger64v(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX, &wide);
	CHECK_EQ(wide, expected);
	glGetFloatv(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX, &real);
	CHECK_EQ(real, expected);
	glGetIntegerv(GL_VBO_FREE_MEMORY_ATI, pool);
	CHECK_EQ(pool[0], expected);
	CHECK(pool[1] >= 0 && pool[1] <= expected);
	CHECK(pool[2] >= 0 && pool[3] >= 0);
}

TEST(meminfo_follows_the_stores, DESKTOP, .vram = "16M")
{
	GLuint name;

	CHECK(has_extension("GL_NVX_gpu_memory_info"));
	CHECK(has_extension("GL_ATI_meminfo"));
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX), 16384);
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_TOTAL_AVAILABLE_MEMORY_NVX),
		 16384);
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_EVICTION_COUNT_NVX), 0);
	CHECK_EQ(get_integer(GL_GPU_MEMORY_INFO_EVICTED_MEMORY_NVX), 0);
	check_free_kib(16384);
	name = buffer_create(GL_ARRAY_BUFFER, 5 * MIB, NULL);
	check_free_kib(11264);
	buffer_create(GL_ARRAY_BUFFER, 11 * MIB, NULL);
	check_free_kib(0);
	buffer_delete(name);
	check_free_kib(5120);
}

TEST(meminfo_is_no_part_of_es, ES)
{
	get_integer(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX);
	CHECK_ERROR(has_extension("GL_NVX_gpu_memory_info") ? GL_NO_ERROR :
							      GL_INVALID_ENUM);
}
