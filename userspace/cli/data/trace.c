// SPDX-License-Identifier: MIT
#include "cli/data/trace.h"

#include "cli/support/support.h"

static int by_hash(const void *left, const void *right)
{
	const struct origin *a = left, *b = right;

	return COMPARE(a->hash, b->hash);
}

static int by_identity(const void *left, const void *right)
{
	const struct trace_output *a = left, *b = right;
	int order = COMPARE(a->hash, b->hash);

	order = order ?: COMPARE(a->width, b->width);
	order = order ?: COMPARE(a->height, b->height);
	return order ?: COMPARE(a->index, b->index);
}

static void clear_origin(struct origin *origin)
{
	free(origin->label);
	free(origin->command);
	free(origin->process);
}

static void clear_output(struct trace_output *output)
{
	free(output->command);
	free(output->digests);
}

static void merge_origins(struct trace *trace)
{
	struct origin *origins = trace->origins;
	size_t kept = 0;

	ARRAY_SORT(origins, trace->origin_count, by_hash);
	for (size_t i = 0; i < trace->origin_count; i++) {
		if (!kept || by_hash(&origins[kept - 1], &origins[i])) {
			origins[kept++] = origins[i];
			continue;
		}
		origins[kept - 1].count += origins[i].count;
		clear_origin(&origins[i]);
	}
	trace->origin_count = kept;
}

/* A sum does not depend on the order in which the processes ran. */
static void merge_outputs(struct trace *trace)
{
	struct trace_output *outputs = trace->outputs;
	size_t kept = 0;

	ARRAY_SORT(outputs, trace->output_count, by_identity);
	for (size_t i = 0; i < trace->output_count; i++) {
		struct cells cells =
			cells_of(outputs[i].width, outputs[i].height);

		if (!kept || by_identity(&outputs[kept - 1], &outputs[i])) {
			outputs[kept++] = outputs[i];
			continue;
		}
		for (size_t cell = 0; cell < cells.count; cell++)
			outputs[kept - 1].digests[cell] +=
				outputs[i].digests[cell];
		clear_output(&outputs[i]);
	}
	trace->output_count = kept;
}

void trace_finish(struct trace *trace)
{
	merge_origins(trace);
	merge_outputs(trace);
}

const struct trace_output *trace_find(const struct trace *trace,
				      const struct trace_output *output)
{
	if (!trace->output_count)
		return NULL;
	return bsearch(output, trace->outputs, trace->output_count,
		       sizeof(*output), by_identity);
}

void trace_clear(struct trace *trace)
{
	for (size_t i = 0; i < trace->origin_count; i++)
		clear_origin(&trace->origins[i]);
	for (size_t i = 0; i < trace->output_count; i++)
		clear_output(&trace->outputs[i]);
	free(trace->origins);
	free(trace->outputs);
	free(trace->picture.pixels);
	*trace = (struct trace){};
}

void comparison_clear(struct comparison *comparison)
{
	while (comparison->differences) {
		struct difference *difference = comparison->differences;

		comparison->differences = difference->next;
		free(difference->plain.pixels);
		free(difference->poisoned.pixels);
		free(difference->marked.pixels);
		free(difference);
	}
}
