// SPDX-License-Identifier: MIT
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bench.h"

/* A short batch has a chance to run undisturbed. Under emulation none is. */
#define BATCH_NANOSECONDS (emulated ? 10e6 : 2e6)
#define BATCHES (emulated ? 2 : 40)

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static double time_batch(void (*work)(long), long argument, long count)
{
	double start = now();

	for (long i = 0; i < count; i++)
		work(argument);
	/* What was put off belongs to the cost. */
	if (current)
		glFinish();
	return now() - start;
}

double fastest(void (*work)(long argument), long argument)
{
	double best = INFINITY;
	long count = 1;

	work(argument);
	time_batch(work, argument, 1);
	for (int batches = 0; batches < BATCHES;) {
		double time = time_batch(work, argument, count);

		/* A batch that was long only by chance must not fix the count. */
		if (time < BATCH_NANOSECONDS) {
			count *= 2;
			batches = 0;
			best = INFINITY;
		} else {
			batches++;
			best = fmin(best, time / (double)count);
		}
	}
	return best;
}

const void *source_bytes(long size)
{
	static void *bytes;
	static long have;

	if (size > have) {
		free(bytes);
		bytes = malloc(size);
		CHECK(bytes);
		memset(bytes, 0x5a, size);
		have = size;
	}
	return bytes;
}

uint32_t random_below(uint32_t limit)
{
	static uint64_t state;

	state = state * 6364136223846793005u + 1;
	return (uint32_t)((state >> 32) * limit >> 32);
}
