// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "cli/report/write.h"

/* The drawing, and the plot inside it. */
#define WIDTH 960
#define HEIGHT 300
#define LEFT 76
#define RIGHT 940
#define TOP 28
#define BOTTOM 268

#define MAX_SERIES 6 /* The style sheet has a colour for each. */
#define MAX_BYTE_TICKS 5
#define MAX_TIME_TICKS 8

struct chart {
	FILE *out;
	const struct process *series[MAX_SERIES]; /* Highest peak first. */
	size_t series_count;
	double start_ns, end_ns;
	double top_bytes;
};

static void choose_series(struct chart *chart, const struct report *report)
{
	for (size_t i = 0; i < report->process_count; i++) {
		const struct process *process = &report->processes[i];

		if (!process->peak.bytes)
			continue;
		for (size_t j = 0; process && j < MAX_SERIES; j++) {
			const struct process *displaced = chart->series[j];

			if (displaced &&
			    displaced->peak.bytes >= process->peak.bytes)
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
	return LEFT + (RIGHT - LEFT) * (ns - chart->start_ns) /
			      (chart->end_ns - chart->start_ns);
}

static double y_of(const struct chart *chart, uint64_t bytes)
{
	return BOTTOM - (BOTTOM - TOP) * (double)bytes / chart->top_bytes;
}

static void draw_byte_axis(struct chart *chart, uint64_t peak)
{
	uint64_t step = 1, ticks;

	while (peak / step >= MAX_BYTE_TICKS)
		step *= 2;
	ticks = peak / step + (peak % step != 0);
	chart->top_bytes = (double)ticks * (double)step;
	for (uint64_t i = 0; i <= ticks; i++) {
		double y = y_of(chart, i * step);

		fprintf(chart->out,
			"<path class=\"grid\" d=\"M%d %.1fH%d\"/>"
			"<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
			LEFT, y, RIGHT, LEFT - 8, y + 4,
			i ? text_size(i * step).text : "0");
	}
}

static void draw_time_axis(const struct chart *chart)
{
	uint64_t span = (uint64_t)(chart->end_ns - chart->start_ns);
	uint64_t end = (uint64_t)chart->end_ns, step = 1000;
	bool in_seconds;

	/* 1, 2, 5, 10 and so on. */
	for (int i = 0; span / step >= MAX_TIME_TICKS; i++)
		step = i % 3 == 1 ? step / 2 * 5 : step * 2;
	in_seconds = step >= 100000000;
	for (uint64_t ns = ((end - span) / step + 1) * step; ns <= end;
	     ns += step) {
		double x = x_of(chart, (double)ns);

		fprintf(chart->out,
			"<path class=\"grid\" d=\"M%.1f %dv5\"/>"
			"<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%.9g %s</text>\n",
			x, BOTTOM, x, BOTTOM + 21,
			(double)ns / (in_seconds ? 1e9 : 1e6),
			in_seconds ? "s" : "ms");
	}
}

/* Each interval is drawn at its highest, so that no spike is lost. */
static void trace_steps(const struct chart *chart,
			const struct process *process)
{
	const struct sample *samples = process->samples;
	size_t count = process->sample_count;

	fprintf(chart->out, "M%.1f %d", x_of(chart, (double)process->first_ns),
		BOTTOM);
	for (size_t i = 0; i < count; i++) {
		uint64_t ns = process->first_ns + i * process->interval_ns;

		if (!i || samples[i].most != samples[i - 1].most)
			fprintf(chart->out, "H%.1fV%.1f",
				x_of(chart, (double)ns),
				y_of(chart, samples[i].most));
	}
	fprintf(chart->out, "H%.1fV%.1f", x_of(chart, (double)process->last_ns),
		y_of(chart, count ? samples[count - 1].last : 0));
}

static void draw_series(const struct chart *chart, size_t index)
{
	fprintf(chart->out,
		"<g class=\"series s%zu\"><path class=\"area\" d=\"", index);
	trace_steps(chart, chart->series[index]);
	fprintf(chart->out, "V%dZ\"/>\n<path class=\"line\" d=\"", BOTTOM);
	trace_steps(chart, chart->series[index]);
	fputs("\"/></g>\n", chart->out);
}

static void draw_peak(const struct chart *chart, const struct process *process)
{
	double x = x_of(chart, (double)process->peak_ns);
	double y = y_of(chart, process->peak.bytes);

	fprintf(chart->out,
		"<circle class=\"s0\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\"/>"
		"<text class=\"peak\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">peak %s</text>\n",
		x, y, x, y - 10, 2 * x > WIDTH ? "end" : "start",
		text_size(process->peak.bytes).text);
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
	fputs("</p>\n", chart->out);
}

void report_write_chart(const struct report *report, FILE *out)
{
	const struct process *peak = report_peak(report);
	struct chart chart = { .out = out };

	choose_series(&chart, report);
	choose_time_range(&chart);
	fprintf(out,
		"<div class=\"scroll\"><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Buffer memory over time, with a peak of %s\">\n",
		WIDTH, HEIGHT, text_size(peak->peak.bytes).text);
	draw_byte_axis(&chart, peak->peak.bytes);
	draw_time_axis(&chart);
	for (size_t i = chart.series_count; i--;)
		draw_series(&chart, i);
	draw_peak(&chart, peak);
	fputs("</svg></div>\n", out);
	write_legend(&chart, report->process_count);
}
