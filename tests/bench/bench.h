/* SPDX-License-Identifier: MIT */
#ifndef BENCH_H
#define BENCH_H

#include "paint.h"

/* Set where instructions are counted: they repeat, and each one is slow. */
extern bool emulated;

/*
 * Each measure runs in a new process and gives one number. Its argument is a
 * size, a count or a name. Costs are nanoseconds for one operation.
 */
double cost_of_names(long count);
double cost_of_cycle(long size);
double cost_of_scattered(long count);
double cost_of_draw(long unused);
double cost_of_bind(long name);
double cost_of_delete_among(long neighbours);
double cost_with_threads(long count);
double cost_of_arrays(long unused);
double cost_of_pointers(long unused);
/* Of a million. One of them is rewritten before each draw, unless @writes is 0. */
double cost_of_indices(long writes);
double cost_of_map(long unused);
/* A frame's 4 MiB are vertices, unless it takes them @as_pixels. */
double cost_of_ring(long as_pixels);
/* These two draw after each command, unless @draws is 0. */
double cost_of_range(long draws);
double cost_of_uniforms(long draws);
double cost_of_texture(long unused);
/* A command that changes nothing; or one that fails, and glGetError(). */
double cost_of_command(long fails);
double cost_of_startup(long unused);
double cost_of_memcpy(long size);
double cost_of_vgem(long size);

double calls_for_names(long count);
double calls_for_cycle(long size);
double calls_for_batch_delete(long count);

double bytes_per_buffer(long count);
double mixed_peak_over_allowance(long operations);
double mixed_mib_left(long operations);

/* The work that more than one kind of measure looks at. */
void work_names(long count);
void work_cycle(long size);
/* Makes @count buffers of 256 bytes. The result is freed by the caller. */
GLuint *create_population(long count);

/* Resident bytes to upload, at least @size of them. */
const void *source_bytes(long size);
uint32_t random_below(uint32_t limit);

double now(void);
/* The cost of @work in the fastest of several short batches. */
double fastest(void (*work)(long argument), long argument);

#endif
