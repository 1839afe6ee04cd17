// SPDX-License-Identifier: MIT
/* One page that needs no script, no other file and no network. */
#include <inttypes.h>

#include "cli/report/write.h"
#include "report_css.h"

#define MAX_HOLDERS 25
#define FOLDED_FRAMES 3

static void write_text(FILE *out, const char *text)
{
	text_write(out, TEXT_HTML, text);
}

static void write_command(FILE *out, char **argv)
{
	for (char **word = argv; *word; word++) {
		fputs(word == argv ? "" : " ", out);
		write_text(out, *word);
	}
}

static void write_frame(FILE *out, const struct frame *frame)
{
	char *location = frame_location(frame);

	write_text(out, frame->function ? frame->function : "??");
	fputs(" <span class=\"soft\">", out);
	write_text(out, location);
	fputs("</span>", out);
	free(location);
}

static void write_frames(FILE *out, const struct stack *stack, size_t from,
			 size_t to)
{
	for (size_t i = from; i < to; i++) {
		fputs("<span class=\"frame\">", out);
		write_frame(out, &stack->frames[i]);
		fputs("</span>\n", out);
	}
}

/* The first frames, which unfold to their callers. One is often a wrapper. */
static void write_stack(FILE *out, const struct stack *stack, bool unfolded)
{
	if (stack->depth <= FOLDED_FRAMES) {
		fputs("<div class=\"stack\">", out);
		write_frames(out, stack, 0, stack->depth);
		fputs("</div>\n", out);
		return;
	}
	fprintf(out, "<details class=\"stack\"%s><summary>",
		unfolded ? " open" : "");
	write_frames(out, stack, 0, FOLDED_FRAMES);
	fputs("</summary>", out);
	write_frames(out, stack, FOLDED_FRAMES, stack->depth);
	fputs("</details>\n", out);
}

static void write_finding(FILE *out, const struct report *report,
			  const struct finding *finding)
{
	char *message = finding_message(finding);
	bool first = true;

	fprintf(out,
		"<article class=\"card finding\"><h3><span class=\"tag %s\">%s</span> ",
		finding_is_leak(finding) ? "warn" : "bad",
		finding_kind_names[finding->kind]);
	write_text(out, message);
	free(message);
	fprintf(out, "</h3>\n<p class=\"soft\">%s</p>\n<div class=\"stacks\">",
		finding_advice(finding));
	if (report->process_count > 1) {
		fputs("<span>in</span><div class=\"stack\">", out);
		for (size_t i = 0; i < finding->processes.count; i++) {
			fputs(i ? ", " : "", out);
			write_text(out, finding->processes.items[i]);
		}
		fputs("</div>\n", out);
	}
	for (int role = 0; role < STACK_ROLES; role++) {
		if (!finding->stacks[role])
			continue;
		fprintf(out, "<span>%s</span>",
			finding_stack_caption(finding, role));
		write_stack(out, finding->stacks[role], first);
		first = false;
	}
	fputs("</div></article>\n", out);
}

static void write_findings(FILE *out, const struct report *report)
{
	for (size_t i = 0; i < report->findings.count; i++)
		write_finding(out, report, report->findings.items[i]);
	for (size_t i = 0; i < report->crashes.count; i++)
		write_finding(out, report, report->crashes.items[i]);
}

static void write_total(FILE *out, const char *name, const char *class,
			const char *value)
{
	fprintf(out, "<div><dt>%s</dt><dd class=\"%s\">%s</dd></div>\n", name,
		class, value);
}

static void write_totals(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);
	size_t problems = report_problem_count(report);
	struct short_text number;
	uint64_t leaked = 0;

	for (size_t i = 0; i < report->findings.count; i++)
		if (finding_is_leak(report->findings.items[i]))
			leaked += report->findings.items[i]->bytes;

	fputs("<dl class=\"totals\">\n", out);
	snprintf(number.text, sizeof(number.text), "%zu", problems);
	write_total(out, "Findings", problems ? "bad" : "good", number.text);
	write_total(out, "Never freed", leaked ? "warn" : "",
		    text_size(leaked).text);
	write_total(out, "Peak", "",
		    text_size(peak ? peak->peak.bytes : 0).text);
	snprintf(number.text, sizeof(number.text), "%" PRIu64,
		 report_buffers_created(report));
	write_total(out, "Buffers created", "", number.text);
	write_total(out, "Program ended", report->wait_status ? "bad" : "",
		    report_ending(report).text);
	fputs("</dl>\n", out);
	for (size_t i = 0; i < report->notes.count; i++) {
		fputs("<p class=\"card warn\">", out);
		write_text(out, report->notes.items[i]);
		fputs("</p>\n", out);
	}
}

static void write_holder(FILE *out, const struct peak_holder *holder,
			 uint64_t peak_bytes)
{
	double share = 100 * (double)holder->usage.bytes / (double)peak_bytes;

	fprintf(out,
		"<tr><td class=\"number\">%s</td>"
		"<td class=\"short\"><span class=\"bar\"><i style=\"width:%.1f%%\"></i></span>%.0f%%</td>"
		"<td class=\"number\">%" PRIu64 "</td><td>",
		text_size(holder->usage.bytes).text, share, share,
		holder->usage.buffers);
	write_text(out, holder->label ? holder->label : "");
	fputs("</td><td>", out);
	write_stack(out, holder->created, false);
	fputs("</td></tr>\n", out);
}

static void write_memory(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);

	fputs("<h2>Buffer memory over time</h2>\n<div class=\"card\">", out);
	if (!peak) {
		fputs("No buffer had a store.</div>\n", out);
		return;
	}
	report_write_chart(report, out);
	fprintf(out,
		"</div>\n<h2>Who held the peak</h2>\n<div class=\"card scroll\">"
		"<p>%s in %" PRIu64 " buffer%s, %.3f s into the run.</p>\n"
		"<table id=\"holders\"><tr><th class=\"number\">Size</th><th>Share</th>"
		"<th class=\"number\">Buffers</th><th>First label</th><th>Created at</th></tr>\n",
		text_size(peak->peak.bytes).text, peak->peak.buffers,
		plural(peak->peak.buffers), (double)peak->peak_ns / 1e9);
	for (size_t i = 0; i < report->holder_count && i < MAX_HOLDERS; i++)
		write_holder(out, &report->holders[i], peak->peak.bytes);
	fputs("</table>", out);
	if (report->holder_count > MAX_HOLDERS)
		fprintf(out,
			"<p class=\"soft\">The JSON report lists %zu smaller ones.</p>",
			report->holder_count - MAX_HOLDERS);
	fputs("</div>\n", out);
}

static void write_sites(FILE *out, const struct report *report)
{
	fputs("<h2>With each allocation failed in turn</h2>\n"
	      "<div class=\"card scroll\"><table id=\"reruns\"><tr>"
	      "<th class=\"number\">Allocation</th><th>Outcome</th><th>Ended</th>"
	      "<th class=\"number\">Size</th><th>Failed at</th></tr>\n",
	      out);
	for (size_t i = 0; i < report->site_count; i++) {
		const struct site *site = &report->sites[i];
		const char *mild = site->outcome == OUTCOME_OK ? "good" :
								 "soft";

		fprintf(out,
			"<tr><td class=\"number\">%" PRIu64 "</td>"
			"<td class=\"short\"><span class=\"tag %s\">%s</span></td>"
			"<td class=\"short\">%s</td><td class=\"number\">%s</td><td>",
			site->ordinal,
			site->outcome >= OUTCOME_MISUSE ? "bad" : mild,
			outcome_names[site->outcome],
			report_ending(site->rerun).text,
			text_size(site->size).text);
		write_stack(out, site->stack, false);
		write_findings(out, site->rerun);
		fputs("</td></tr>\n", out);
	}
	fputs("</table></div>\n", out);
}

void report_write_html(const struct report *report, FILE *out)
{
	fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
	      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
	      "<title>gemgl: ",
	      out);
	write_text(out, report->argv[0]);
	fprintf(out,
		"</title>\n<style>\n%s</style></head>\n<body><main>\n"
		"<h1>Buffer report</h1>\n<p class=\"soft\"><code>",
		report_css);
	write_command(out, report->argv);
	fputs("</code></p>\n", out);
	write_totals(out, report);
	write_memory(out, report);

	fputs("<h2>Findings</h2>\n", out);
	if (!report->findings.count)
		fprintf(out, "<p class=\"card good\">No findings%s.</p>\n",
			report->site_count ? " while no allocation fails" : "");
	write_findings(out, report);
	if (report->suppressed)
		fprintf(out, "<p class=\"soft\">%" PRIu64 " suppressed.</p>\n",
			report->suppressed);
	if (report->site_count)
		write_sites(out, report);
	fputs("<footer>gemgl " GEMGL_VERSION
	      " counts buffers only. Textures and renderbuffers are not counted.</footer>\n"
	      "</main></body></html>\n",
	      out);
}
