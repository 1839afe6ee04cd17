// SPDX-License-Identifier: MIT
#include "cli/judge/baseline.h"

#include <string.h>

/*
 * The cells that have differed in any output of one stack and size. Where things
 * move with the clock, two runs also agree by chance now and then. So such a cell
 * is left out of all those outputs, from the first that had any difference.
 */
struct noise {
	uint64_t first_index;
	bool cells[];
};

struct steadiness {
	struct noise *noise;
	bool owns_noise;
	bool is_missing; /* From some run. */
};

static struct cells cells_in(const struct trace_output *output)
{
	return cells_of(output->width, output->height);
}

static bool is_same_series(const struct trace_output *a,
			   const struct trace_output *b)
{
	return a->hash == b->hash && a->width == b->width &&
	       a->height == b->height;
}

struct baseline baseline_begin(const struct report *first)
{
	const struct trace_output *outputs = first->trace.outputs;
	size_t count = first->trace.output_count;
	struct steadiness *each = xzalloc((count + 1) * sizeof(*each));

	for (size_t i = 0; i < count; i++) {
		if (i && is_same_series(&outputs[i - 1], &outputs[i])) {
			each[i].noise = each[i - 1].noise;
			continue;
		}
		each[i].owns_noise = true;
		each[i].noise = xzalloc(sizeof(struct noise) +
					cells_in(&outputs[i]).count);
		each[i].noise->first_index = UINT64_MAX;
	}
	return (struct baseline){ .first = first, .outputs = each };
}

void baseline_end(struct baseline *baseline)
{
	for (size_t i = 0; i < baseline->first->trace.output_count; i++)
		if (baseline->outputs[i].owns_noise)
			free(baseline->outputs[i].noise);
	free(baseline->outputs);
}

static bool end_alike(const struct report *a, const struct report *b)
{
	return !strcmp(report_ending(a).text, report_ending(b).text);
}

void baseline_add(struct baseline *baseline, const struct report *run)
{
	const struct trace *trace = &baseline->first->trace;

	baseline->is_ending_unsteady |= !end_alike(baseline->first, run);
	for (size_t i = 0; i < trace->output_count; i++) {
		const struct trace_output *output = &trace->outputs[i];
		const struct trace_output *other =
			trace_find(&run->trace, output);
		struct noise *noise = baseline->outputs[i].noise;
		size_t count = other ? cells_in(output).count : 0;

		baseline->outputs[i].is_missing |= !other;
		for (size_t cell = 0; cell < count; cell++) {
			if (output->digests[cell] == other->digests[cell])
				continue;
			noise->cells[cell] = true;
			noise->first_index =
				MIN(noise->first_index, output->index);
		}
	}
}

static const struct steadiness *steadiness_of(const struct baseline *baseline,
					      const struct trace_output *output)
{
	return &baseline->outputs[output - baseline->first->trace.outputs];
}

static bool is_steady(const struct baseline *baseline,
		      const struct trace_output *output, size_t cell)
{
	const struct noise *noise = steadiness_of(baseline, output)->noise;

	return output->index < noise->first_index || !noise->cells[cell];
}

static bool is_changed(const struct baseline *baseline,
		       const struct trace_output *output,
		       const struct report *run, const struct report *again)
{
	const struct trace_output *one = trace_find(&run->trace, output);
	const struct trace_output *other = trace_find(&again->trace, output);
	size_t count = cells_in(output).count;

	if (!one || !other || steadiness_of(baseline, output)->is_missing)
		return false;
	for (size_t cell = 0; cell < count; cell++)
		if (one->digests[cell] != output->digests[cell] &&
		    one->digests[cell] == other->digests[cell] &&
		    is_steady(baseline, output, cell))
			return true;
	return false;
}

const struct trace_output *
baseline_changed_output(const struct baseline *baseline,
			const struct report *run, const struct report *again)
{
	const struct trace *trace = &baseline->first->trace;
	const struct trace_output *earliest = NULL;

	for (size_t i = 0; i < trace->output_count; i++)
		if ((!earliest || trace->outputs[i].order < earliest->order) &&
		    is_changed(baseline, &trace->outputs[i], run, again))
			earliest = &trace->outputs[i];
	return earliest;
}

bool baseline_changed_ending(const struct baseline *baseline,
			     const struct report *run,
			     const struct report *again)
{
	return !baseline->is_ending_unsteady &&
	       !end_alike(baseline->first, run) && end_alike(run, again);
}

static struct picture_pixel faded(const struct picture_pixel *pixel)
{
	uint8_t grey = (pixel->rgb[0] + pixel->rgb[1] + pixel->rgb[2]) / 12;

	return (struct picture_pixel){ .rgb = { grey, grey, grey } };
}

void baseline_mark(const struct baseline *baseline,
		   const struct trace_output *output,
		   struct difference *difference)
{
	static const struct picture_pixel changed = { .rgb = { 255, 40, 40 } },
					  left_out = { .rgb = { 50, 90, 200 } };
	const struct picture *plain = &difference->plain;
	const struct picture *poisoned = &difference->poisoned;
	struct picture *marked = &difference->marked;
	struct cells cells = cells_in(output);
	size_t count = plain->width * plain->height;

	if (!count || plain->width != poisoned->width ||
	    plain->height != poisoned->height || plain->width > output->width ||
	    plain->height > output->height)
		return;
	*marked = (struct picture){ plain->width, plain->height,
				    xzalloc(count * sizeof(changed)) };
	for (size_t i = 0; i < count; i++) {
		size_t cell =
			cell_at(&cells, i % plain->width, i / plain->width);

		if (!is_steady(baseline, output, cell)) {
			marked->pixels[i] = left_out;
		} else if (memcmp(&plain->pixels[i], &poisoned->pixels[i],
				  sizeof(changed)) != 0) {
			marked->pixels[i] = changed;
			difference->pixels++;
		} else {
			marked->pixels[i] = faded(&plain->pixels[i]);
		}
	}
}

static uint64_t count_unsteady(const struct baseline *baseline,
			       const struct trace_output *output)
{
	struct cells cells = cells_in(output);
	uint64_t pixels = 0;

	for (size_t y = 0; y < output->height; y += cells.height)
		for (size_t x = 0; x < output->width; x += cells.width)
			if (!is_steady(baseline, output, cell_at(&cells, x, y)))
				pixels += MIN(cells.width, output->width - x) *
					  MIN(cells.height, output->height - y);
	return pixels;
}

void baseline_sum_up(const struct baseline *baseline,
		     struct comparison *comparison)
{
	const struct trace *trace = &baseline->first->trace;

	comparison->origins = trace->origin_count;
	comparison->missing_outputs = trace->dropped_outputs;
	comparison->is_ending_unsteady = baseline->is_ending_unsteady;
	for (size_t i = 0; i < trace->output_count; i++) {
		const struct trace_output *output = &trace->outputs[i];

		if (baseline->outputs[i].is_missing) {
			comparison->missing_outputs++;
			continue;
		}
		comparison->frames += output->is_frame;
		comparison->read_backs += !output->is_frame;
		comparison->pixels += output->width * output->height;
		comparison->unsteady_pixels += count_unsteady(baseline, output);
	}
}
