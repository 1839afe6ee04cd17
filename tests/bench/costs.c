// SPDX-License-Identifier: MIT
/* The cost of work in GL. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "bench.h"

#define THREAD_CYCLES 200000

void work_names(long count)
{
	GLuint names[1000];

	CHECK_LE(count, ARRAY_SIZE(names));
	glGenBuffers(count, names);
	glDeleteBuffers(count, names);
}

/* The reference example. */
void work_cycle(long size)
{
	GLint actual = 0;
	GLuint name;

	glGenBuffers(1, &name);
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_STATIC_DRAW);
	glBufferSubData(GL_ARRAY_BUFFER, 0, size, source_bytes(size));
	glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &actual);
	glDeleteBuffers(1, &name);
	CHECK_EQ(actual, size);
}

GLuint *create_population(long count)
{
	GLuint *names = calloc(count, sizeof(*names));

	CHECK(names);
	for (long i = 0; i < count; i++)
		names[i] =
			buffer_create(GL_ARRAY_BUFFER, 256, source_bytes(256));
	CHECK_ERROR(GL_NO_ERROR);
	return names;
}

double cost_of_names(long count)
{
	return fastest(work_names, count);
}

double cost_of_cycle(long size)
{
	return fastest(work_cycle, size);
}

/*
 * From the first create to the last delete, for one buffer. In a first round
 * Mesa pays for faulting in its heap, so there are at least two.
 */
double cost_of_scattered(long count)
{
	uint32_t *order = calloc(count, sizeof(*order));
	double best = INFINITY;

	CHECK(order);
	for (long i = 0; i < count; i++) {
		uint32_t other = random_below(i + 1);

		order[i] = order[other];
		order[other] = i;
	}
	for (int round = 0; round < (emulated ? 2 : 3); round++) {
		double start = now();
		GLuint *names = create_population(count);

		for (long i = 0; i < count; i++)
			glDeleteBuffers(1, &names[order[i]]);
		best = fmin(best, now() - start);
		free(names);
	}
	free(order);
	return best / (double)count;
}

static void work_draw(long unused)
{
	static const GLfloat corners[] = { 0, 0, 0.5f, 0, 0, 0.5f };
	GLuint name = buffer_create(GL_ARRAY_BUFFER, sizeof(corners), NULL);

	glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(corners), corners);
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glDeleteBuffers(1, &name);
}

double cost_of_draw(long unused)
{
	uint32_t pixel = 0;
	double cost;

	route_use_program(BY_VERTICES);
	glEnableVertexAttribArray(0);
	glVertexAttrib4f(1, 0, 1, 0, 1);
	cost = fastest(work_draw, 0);
	glReadPixels(FRAME_SIZE / 2, FRAME_SIZE / 2, 1, 1, GL_RGBA,
		     GL_UNSIGNED_BYTE, &pixel);
	CHECK_EQ(pixel, GREEN);
	return cost;
}

/* Both the bind that makes the object and one that finds it. */
static void work_bind(long name)
{
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glBindBuffer(GL_COPY_READ_BUFFER, name);
	buffer_delete(name);
}

double cost_of_bind(long name)
{
	return fastest(work_bind, name);
}

static void work_attached_delete(long unused)
{
	GLuint name = buffer_create(GL_ARRAY_BUFFER, 64, NULL);

	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
	glDeleteBuffers(1, &name);
}

/* Each neighbour is a buffer in a vertex array, and each 1,000 a context. */
double cost_of_delete_among(long neighbours)
{
	struct context *first = current;
	GLuint array;

	for (long i = 0; i < neighbours / 1000; i++)
		context_create_shared();
	context_use(first);
	for (long i = 0; i < neighbours; i++) {
		glGenVertexArrays(1, &array);
		glBindVertexArray(array);
		attach_vertices(paint_create(RED));
	}
	glBindVertexArray(0);
	return fastest(work_attached_delete, 0);
}

static void *run_cycles(void *context)
{
	context_use(context);
	for (int i = 0; i < THREAD_CYCLES; i++)
		work_cycle(64);
	context_use(NULL);
	return NULL;
}

/* Wall time for one cycle, with each thread in a share group of its own. */
double cost_with_threads(long count)
{
	struct context *contexts[8];
	double best = INFINITY;
	pthread_t threads[8];

	CHECK_LE(count, ARRAY_SIZE(threads));
	source_bytes(64);
	for (long i = 0; i < count; i++)
		contexts[i] = context_create(COMPAT, NULL);
	context_use(NULL);
	for (int round = 0; round < 7; round++) {
		double start = now();

		for (long i = 0; i < count; i++)
			CHECK(!pthread_create(&threads[i], NULL, run_cycles,
					      contexts[i]));
		for (long i = 0; i < count; i++)
			pthread_join(threads[i], NULL);
		best = fmin(best, now() - start);
	}
	return best / (double)(count * THREAD_CYCLES);
}

/* The emulated clock leaps ahead while the guest waits for the host's files. */
static double startup_clock(void)
{
	return emulated ? (double)clock() * 1e9 / CLOCKS_PER_SEC : now();
}

/* From the first EGL call, which loads the vendor, to the first store. */
double cost_of_startup(long unused)
{
	double start = startup_clock();

	context_create(COMPAT, NULL);
	work_cycle(64);
	return startup_clock() - start;
}
