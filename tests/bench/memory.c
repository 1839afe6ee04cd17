// SPDX-License-Identifier: MIT
/* How much memory buffers take, beyond their contents. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"
#include "proc.h"

#define CACHE_LIMIT (128 * MIB)
#define LARGEST_MIXED (4 * MIB)
#define MIXED_SLOTS 100000

static double kernel_bytes(void)
{
	uint64_t slab, tables;

	CHECK(read_proc_value("/proc/meminfo", "Slab", &slab));
	CHECK(read_proc_value("/proc/self/status", "VmPTE", &tables));
	return (double)(slab + tables);
}

double bytes_per_buffer(long count)
{
	/* Slab is the whole machine's, so count it only where it can be ours. */
	bool kernel = strstr((const char *)glGetString(GL_RENDERER), "kernel");
	double before = (double)resident_bytes() + kernel * kernel_bytes();

	free(create_population(count));
	return ((double)resident_bytes() + kernel * kernel_bytes() - before) /
		       (double)count -
	       256;
}

/*
 * Most stores are small and a few are large. The small sizes change from phase
 * to phase, so that what one phase frees does not fit the next.
 */
static long mixed_size(long phase)
{
	uint32_t kind = random_below(1000);

	if (kind == 0)
		return 1 + random_below(LARGEST_MIXED);
	if (kind < 50)
		return 1 + random_below(64 * KIB);
	return 1 + random_below(256 << phase % 5);
}

static struct {
	double live_peak, resident_peak, left;
} mixed;

static void run_mixed(long operations)
{
	static GLuint names[MIXED_SLOTS];
	static long sizes[MIXED_SLOTS];
	const void *bytes = source_bytes(LARGEST_MIXED);
	int64_t before = resident_bytes();
	long live = 0;

	for (long i = 0; i < operations; i++) {
		/* A slot with a low number changes hands more often. */
		uint32_t slot = random_below(1 + random_below(MIXED_SLOTS));

		live -= sizes[slot];
		if (sizes[slot]) {
			buffer_delete(names[slot]);
			sizes[slot] = 0;
		} else {
			sizes[slot] = mixed_size(i * 10 / operations);
			names[slot] = buffer_create(GL_ARRAY_BUFFER,
						    sizes[slot], bytes);
		}
		live += sizes[slot];
		mixed.live_peak = fmax(mixed.live_peak, (double)live);
		if (i % 2048 == 0)
			mixed.resident_peak =
				fmax(mixed.resident_peak,
				     (double)(resident_bytes() - before));
	}
	for (int slot = 0; slot < MIXED_SLOTS; slot++)
		if (sizes[slot])
			buffer_delete(names[slot]);
	sleep(5);
	mixed.left = (double)(resident_bytes() - before);
}

double mixed_peak_over_allowance(long operations)
{
	run_mixed(operations);
	return mixed.resident_peak / (1.25 * mixed.live_peak + CACHE_LIMIT);
}

double mixed_mib_left(long operations)
{
	run_mixed(operations);
	return mixed.left / MIB;
}
