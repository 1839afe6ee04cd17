// SPDX-License-Identifier: MIT
/* Contexts that are current on different threads at the same time. */
#include <pthread.h>

#include "objects.h"
#include "test.h"

#define WORKERS 3

static pthread_barrier_t barrier;
static pthread_t threads[WORKERS];
static struct context *contexts[WORKERS];
static GLuint shared_name;

static void start(int count, bool share, void *(*work)(void *context))
{
	struct context *first = current;

	CHECK(!pthread_barrier_init(&barrier, NULL, count + 1));
	for (int i = 0; i < count; i++)
		contexts[i] =
			context_create(first->flags, share ? first : NULL);
	context_use(first);
	for (int i = 0; i < count; i++)
		CHECK(!pthread_create(&threads[i], NULL, work, contexts[i]));
}

static void meet(void)
{
	pthread_barrier_wait(&barrier);
}

static void join(int count)
{
	for (int i = 0; i < count; i++)
		CHECK(!pthread_join(threads[i], NULL));
}

static void *churn(void *context)
{
	uint32_t mark = (uint32_t)(uintptr_t)context << 12;
	GLuint names[32] = { 0 };

	context_use(context);
	meet();
	for (uint32_t i = 0; i < 3000; i++) {
		GLuint *name = &names[i % ARRAY_SIZE(names)];

		if (*name) {
			glBindBuffer(GL_ARRAY_BUFFER, *name);
			CHECK_EQ(buffer_word(GL_ARRAY_BUFFER, 0),
				 (uint32_t)(mark + i - ARRAY_SIZE(names)));
			buffer_delete(*name);
		}
		glGenBuffers(1, name);
		paint_store(*name, mark + i, 100 + i * 37 % 9000);
		if (i % 500 == 0)
			CHECK_EQ(route_paint(BY_VERTICES, *name), mark + i);
	}
	glDeleteBuffers(ARRAY_SIZE(names), names);
	glFinish();
	CHECK_ERROR(GL_NO_ERROR);
	context_use(NULL);
	return NULL;
}

static void check_churn(bool share)
{
	start(WORKERS, share, churn);
	meet();
	join(WORKERS);
	CHECK_HANDLES(0);
}

TEST(churn_in_one_share_group, EVERY_API)
{
	check_churn(true);
}

TEST(churn_in_separate_share_groups, EVERY_API)
{
	check_churn(false);
}

static void *churn_objects(void *context)
{
	context_use(context);
	meet();
	for (int i = 0; i < 200; i++) {
		GLuint texture = texture_create(1 + i % 9);
		GLuint framebuffer = framebuffer_create();

		glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				       GL_TEXTURE_2D, texture, 0);
		glBindFramebuffer(GL_FRAMEBUFFER, 0);
		CHECK(gemgl_texture_handle(texture));
		glDeleteTextures(1, &texture);
		glDeleteProgram(glCreateProgram());
		glDeleteFramebuffers(1, &framebuffer);
	}
	CHECK_ERROR(GL_NO_ERROR);
	context_use(NULL);
	return NULL;
}

TEST(churn_of_followed_objects, EVERY_API, .objects = "textures,programs",
     .names = "reuse")
{
	start(WORKERS, true, churn_objects);
	meet();
	join(WORKERS);
	CHECK_HANDLES(0);
	CHECK_EQ(gemgl_live_objects(GL_TEXTURE), 0);
	CHECK_EQ(gemgl_live_objects(GL_PROGRAM), 0);
}

static void *draw_after_the_main_thread_acts(void *context)
{
	context_use(context);
	route_bind(BY_INDICES, shared_name);
	meet();
	meet();
	route_draw(BY_INDICES);
	CHECK_EQ(take_frame(), GREEN);
	CHECK_ERROR(GL_NO_ERROR);
	CHECK(eglReleaseThread());
	return NULL;
}

TEST(deleted_while_another_thread_has_it_bound, EVERY_API)
{
	shared_name = paint_create(GREEN);
	start(1, true, draw_after_the_main_thread_acts);
	meet();
	buffer_delete(shared_name);
	paint_create(RED);
	CHECK_HANDLES(2);
	meet();
	join(1);
	CHECK_HANDLES(2);
	context_destroy(contexts[0]);
	CHECK_HANDLES(1);
}

TEST(a_context_destroyed_while_current_elsewhere, EVERY_API)
{
	shared_name = paint_create(GREEN);
	start(1, true, draw_after_the_main_thread_acts);
	meet();
	context_destroy(contexts[0]);
	context_destroy(current);
	CHECK_HANDLES(1);
	meet();
	join(1);
	CHECK_HANDLES(0);
}

TEST(terminated_while_current_elsewhere, EVERY_API)
{
	shared_name = paint_create(GREEN);
	start(1, true, draw_after_the_main_thread_acts);
	meet();
	context_use(NULL);
	CHECK(eglTerminate(display));
	CHECK_HANDLES(1);
	meet();
	join(1);
	CHECK_HANDLES(0);
}

static void *bind_and_read(void *context)
{
	context_use(context);
	meet();
	for (int i = 0; i < 20000; i++) {
		uint32_t word = 0;

		glBindBuffer(GL_ARRAY_BUFFER, 1 + i % 4);
		glGetBufferSubData(GL_ARRAY_BUFFER, 0, 4, &word);
		CHECK(word == 0 || word == GREEN);
	}
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	context_use(NULL);
	return NULL;
}

TEST(binds_race_with_deletes_of_the_same_names, COMPAT)
{
	static const GLuint names[] = { 1, 2, 3, 4 };

	start(2, true, bind_and_read);
	meet();
	for (int i = 0; i < 5000; i++) {
		buffer_delete(names[i % 4]);
		paint_store(names[i % 4], GREEN, 256);
	}
	join(2);
	glDeleteBuffers(ARRAY_SIZE(names), names);
	CHECK_HANDLES(0);
}
