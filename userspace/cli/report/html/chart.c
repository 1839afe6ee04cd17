// SPDX-License-Identifier: MIT
#include "cli/report/html/chart.h"

#include <inttypes.h>

#define MAX_SERIES 6 /* The style sheet has a colour for each. */
#define MEMORY KIND_COUNT /* In place of a kind. */

/* A drawing, and the plot inside it. */
struct canvas {
	int width, height;
	int left, right, top, bottom;
	uint64_t value_ticks, time_ticks; /* At most. */
};

static const struct canvas large = { 960, 300, 76, 940, 28, 268, 5, 8 };
static const struct canvas small = { 300, 130, 50, 280, 10, 100, 3, 3 };

struct chart {
	FILE *out;
	const struct canvas *canvas;
	enum kind kind;
	const struct process *series[MAX_SERIES]; /* Highest first. */
	size_t series_count;
	double start_ns, end_ns;
	double top_value;
};

static uint64_t highest(const struct chart *chart,
			const struct process *process)
{
	return chart->kind == MEMORY ? process->peak_bytes :
				       process->kinds[chart->kind].most;
}

static void choose_series(struct chart *chart, const struct report *report)
{
	for (size_t i = 0; i < report->process_count; i++) {
		const struct process *process = &report->processes[i];

		if (!highest(chart, process))
			continue;
		for (size_t j = 0; process && j < MAX_SERIES; j++) {
			const struct process *displaced = chart->series[j];

			if (displaced && highest(chart, displaced) >=
						 highest(chart, process))
				continue;
			chart->series[j] = process;
			chart->series_count += !displaced;
			process = displaced;
		}
	}
}

static void choose_time_range(struct chart *chart)
{
	uint64_t start = UINT64_MAX, end = 0;
	double margin;

	for (size_t i = 0; i < chart->series_count; i++) {
		if (chart->series[i]->first_ns < start)
			start = chart->series[i]->first_ns;
		if (chart->series[i]->last_ns > end)
			end = chart->series[i]->last_ns;
	}
	margin = (double)(end - start) / 50 + 10000;
	chart->start_ns = (double)start > margin ? (double)start - margin : 0;
	chart->end_ns = (double)end + margin;
}

static double x_of(const struct chart *chart, double ns)
{
	const struct canvas *canvas = chart->canvas;

	return canvas->left + (canvas->right - canvas->left) *
				      (ns - chart->start_ns) /
				      (chart->end_ns - chart->start_ns);
}

static double y_of(const struct chart *chart, uint64_t value)
{
	const struct canvas *canvas = chart->canvas;

	return canvas->bottom - (canvas->bottom - canvas->top) * (double)value /
					chart->top_value;
}

static void draw_value_axis(struct chart *chart, uint64_t most)
{
	const struct canvas *canvas = chart->canvas;
	uint64_t step = 1, ticks;

	/* Bytes go by powers of two, and counts by 1, 2, 5, 10. */
	for (int i = 0; most / step >= canvas->value_ticks; i++)
		step = chart->kind != MEMORY && i % 3 == 1 ? step / 2 * 5 :
							     step * 2;
	ticks = most / step + (most % step != 0);
	chart->top_value = (double)ticks * (double)step;
	for (uint64_t i = 0; i <= ticks; i++) {
		struct short_text label = text_size(i * step);
		double y = y_of(chart, i * step);

		if (!i || chart->kind != MEMORY)
			snprintf(label.text, sizeof(label.text), "%" PRIu64,
				 i * step);
		fprintf(chart->out,
			"<path class=\"grid\" d=\"M%d %.1fH%d\"/>"
			"<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
			canvas->left, y, canvas->right, canvas->left - 8, y + 4,
			label.text);
	}
}

static void draw_time_axis(const struct chart *chart)
{
	uint64_t span = (uint64_t)(chart->end_ns - chart->start_ns);
	uint64_t end = (uint64_t)chart->end_ns, step = 1000;
	bool in_seconds;

	/* 1, 2, 5, 10 and so on. */
	for (int i = 0; span / step >= chart->canvas->time_ticks; i++)
		step = i % 3 == 1 ? step / 2 * 5 : step * 2;
	in_seconds = step >= 100000000;
	for (uint64_t ns = ((end - span) / step + 1) * step; ns <= end;
	     ns += step) {
		double x = x_of(chart, (double)ns);

		fprintf(chart->out,
			"<path class=\"grid\" d=\"M%.1f %dv5\"/>"
			"<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.9g %s</text>\n",
			x, chart->canvas->bottom, x, chart->canvas->bottom + 21,
			(double)ns / (in_seconds ? 1e9 : 1e6),
			in_seconds ? "s" : "ms");
	}
}

/* Each interval is drawn at its highest, so that no spike is lost. */
static void trace_steps(const struct chart *chart,
			const struct process *process,
			const struct timeline *timeline)
{
	const struct sample *samples = timeline->samples;
	size_t count = timeline->count;
	uint64_t ns = process->first_ns;

	fprintf(chart->out, "M%.1f %d", x_of(chart, (double)ns),
		chart->canvas->bottom);
	for (size_t i = 0; i < count; i++, ns += timeline->interval_ns)
		if (!i || samples[i].most != samples[i - 1].most)
			fprintf(chart->out, "H%.1fV%.1f",
				x_of(chart, (double)ns),
				y_of(chart, samples[i].most));
	fprintf(chart->out, "H%.1fV%.1fH%.1f",
		x_of(chart, (double)MIN(ns, process->last_ns)),
		y_of(chart, count ? samples[count - 1].last : 0),
		x_of(chart, (double)process->last_ns));
}

static void draw_series(const struct chart *chart, size_t index)
{
	const struct process *process = chart->series[index];
	const struct timeline *timeline =
		chart->kind == MEMORY ? &process->memory :
					&process->objects[chart->kind];

	fprintf(chart->out,
		"<g class=\"series s%zu\"><path class=\"area\" d=\"", index);
	trace_steps(chart, process, timeline);
	fprintf(chart->out, "V%dZ\"/>\n<path class=\"line\" d=\"",
		chart->canvas->bottom);
	trace_steps(chart, process, timeline);
	if (chart->kind == MEMORY && process->image_memory.count) {
		fputs("\"/>\n<path class=\"images\" d=\"", chart->out);
		trace_steps(chart, process, &process->image_memory);
		fprintf(chart->out, "V%dZ", chart->canvas->bottom);
	}
	fputs("\"/></g>\n", chart->out);
}

static void draw_peak(const struct chart *chart, const struct process *process)
{
	double x = x_of(chart, (double)process->peak_ns);
	double y = y_of(chart, process->peak_bytes);

	fprintf(chart->out,
		"<circle class=\"s0\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\"/>"
		"<text class=\"peak\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">peak %s</text>\n",
		x, y, x, y - 10, 2 * x > chart->canvas->width ? "end" : "start",
		text_size(process->peak_bytes).text);
}

/* One above the plot was never near. */
static void draw_budget(const struct chart *chart, uint64_t budget)
{
	const struct canvas *canvas = chart->canvas;
	double y = y_of(chart, budget);

	if (!budget || (double)budget > chart->top_value)
		return;
	fprintf(chart->out,
		"<path class=\"budget\" d=\"M%d %.1fH%d\"/>"
		"<text class=\"budget\" x=\"%d\" y=\"%.1f\">budget %s</text>\n",
		canvas->left, y, canvas->right, canvas->left + 4, y + 15,
		text_size(budget).text);
}

static void write_legend(const struct chart *chart, size_t process_count)
{
	fputs("<p class=\"legend\">", chart->out);
	for (size_t i = 0; i < chart->series_count; i++) {
		fprintf(chart->out, "<span><i class=\"s%zu\"></i>", i);
		text_write(chart->out, TEXT_HTML, chart->series[i]->program);
		fprintf(chart->out, "[%" PRIu64 "]</span> ",
			chart->series[i]->pid);
	}
	if (process_count > chart->series_count)
		fprintf(chart->out, "<span>and %zu more, with less</span>",
			process_count - chart->series_count);
	if (chart->series[0]->image_memory.count)
		fputs("<span>The darker part is images; the rest is buffers.</span>",
		      chart->out);
	fputs("</p>\n", chart->out);
}

static void draw(struct chart *chart, const struct report *report,
		 const char *subject)
{
	choose_series(chart, report);
	fprintf(chart->out,
		"<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s over time\">\n",
		chart->canvas->width, chart->canvas->height, subject);
	if (!chart->series_count)
		return;
	choose_time_range(chart);
	draw_value_axis(chart, highest(chart, chart->series[0]));
	draw_time_axis(chart);
	for (size_t i = chart->series_count; i--;)
		draw_series(chart, i);
}

void chart_write_memory(const struct report *report, FILE *out)
{
	struct chart chart = { .out = out, .canvas = &large, .kind = MEMORY };

	fputs("<div class=\"scroll\">", out);
	draw(&chart, report, "memory");
	draw_budget(&chart, report->criteria.settings.budget);
	draw_peak(&chart, report_peak(report));
	fputs("</svg></div>\n", out);
	if (chart.series_count)
		write_legend(&chart, report->process_count);
}

void chart_write_objects(const struct report *report, enum kind kind, FILE *out)
{
	struct chart chart = { .out = out, .canvas = &small, .kind = kind };

	draw(&chart, report, kinds[kind].plural);
	fputs("</svg>\n", out);
}
