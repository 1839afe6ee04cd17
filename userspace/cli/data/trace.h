/* SPDX-License-Identifier: MIT */
/* What --poison-each learns from one run, and what it concludes from them all. */
#ifndef GEMGL_CLI_DATA_TRACE_H
#define GEMGL_CLI_DATA_TRACE_H

#include "cli/symbols/frame.h"
#include "ledger/format.h"
#include "util/fill.h"

/* A stack that leaves contents undefined, with the first object that it did. */
struct origin {
	uint64_t hash, count, name;
	enum kind object;
	const struct stack *stack, *allocated;
	char *label, *command, *process;
};

/* One frame or read-back. The first four members tell which it is in any run. */
struct trace_output {
	uint64_t hash; /* Of its stack. */
	size_t width, height;
	uint64_t index; /* Among those of that stack, from 1. */

	uint64_t frame; /* That it is, or is part of, from 1. */
	size_t order; /* In time, within one process. */
	bool is_frame, is_picture;
	const struct stack *stack;
	char *command;
	uint32_t *digests; /* Summed, if several processes have it. */
};

struct picture {
	size_t width, height;
	struct picture_pixel *pixels; /* The bottom row is first. */
};

struct trace {
	struct origin *origins;
	size_t origin_count;
	struct trace_output *outputs;
	size_t output_count;
	uint64_t dropped_outputs; /* There was no room for them. */
	struct picture picture; /* Of the output that the session asked for. */
};

/* Merges what several processes did. The origins are then in order of hash. */
void trace_finish(struct trace *trace);
/* The same output in a finished trace, or NULL. */
const struct trace_output *trace_find(const struct trace *trace,
				      const struct trace_output *output);
void trace_clear(struct trace *trace);

/* How the first output that a fill changes looks with it and without. */
struct difference {
	enum fill fill;
	uint64_t frame; /* 0 if only the ending of the program differs. */
	uint64_t pixels;
	struct picture plain, poisoned, marked; /* They may be empty. */
	struct difference *next; /* In the comparison that owns it. */
};

struct comparison {
	size_t runs, origins, frames, read_backs;
	/* The outputs that some run without a fill lacks, or had no room for. */
	uint64_t missing_outputs;
	/* The others' pixels, or bytes, and those that differ without a fill. */
	uint64_t pixels, unsteady_pixels;
	bool is_ending_unsteady;
	struct difference *differences;
};

void comparison_clear(struct comparison *comparison);

#endif
