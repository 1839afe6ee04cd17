// SPDX-License-Identifier: MIT
/* One page that needs no script, no other file and no network. */
#include <inttypes.h>

#include "cli/report/chart.h"
#include "cli/report/groups.h"
#include "cli/report/outline.h"
#include "cli/report/pictures.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"
#include "cli/suppress/suppress.h"
#include "report_css.h"

#define MAX_PEAK_SITES 25
#define FOLDED_ROWS 3
/* More leaks than this of what was made once are folded away. */
#define FEW_ONE_OFFS 3
/*
 * A browser must open the page at once, so findings have their stacks until they
 * have taken so many bytes, and then a line each up to the second figure.
 */
#define FULL_BYTES (1 << 20)
#define SHORT_BYTES (4 << 20)
#define MAX_UNUSED 1000
#define PICTURE_BYTES (16 << 20) /* Later findings go without theirs. */

/* A list of findings that is being written. */
struct listing {
	const struct report *report;
	size_t *page_bytes; /* Taken by all the lists of the page. */
	uint32_t advised; /* The kinds of finding that have had their advice. */
	uint32_t shown
		[2]; /* And those shown in full, as findings and as warnings. */
	size_t left_out;
	size_t picture_bytes;
};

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

static void write_owned(FILE *out, char *text)
{
	write_text(out, text);
	free(text);
}

static void write_row(FILE *out, const struct outline_row *row)
{
	fputs("<span class=\"frame\">", out);
	if (row->count == 1) {
		write_frame(out, row->frames);
	} else {
		fputs("<span class=\"soft\">&hellip; ", out);
		write_owned(out, outline_describe_fold(row));
		fputs("</span>", out);
	}
	fputs("</span>\n", out);
}

/* Its outline, which unfolds to every frame. */
static void write_stack(FILE *out, const struct stack *stack, size_t max_rows)
{
	struct outline outline = outline_of(stack, SIZE_MAX);
	size_t rows = MIN(outline.count, max_rows), frames = 0;

	for (size_t i = 0; i < rows; i++)
		frames += outline.rows[i].count == 1;
	fputs(frames < stack->depth ? "<details class=\"stack\"><summary>" :
				      "<div class=\"stack\">",
	      out);
	for (size_t i = 0; i < rows; i++)
		write_row(out, &outline.rows[i]);
	if (frames == stack->depth) {
		fputs("</div>\n", out);
		return;
	}
	fputs("</summary>", out);
	for (size_t i = 0; i < stack->depth; i++)
		write_row(out, &(struct outline_row){ &stack->frames[i], 1 });
	fputs("</details>\n", out);
}

static void write_headline(FILE *out, const struct finding *finding)
{
	fprintf(out, "<span class=\"tag %s\">%s%s</span> ",
		finding_is_leak(finding) || finding->is_warning ? "warn" :
								  "bad",
		finding->is_warning ? "warning: " : "",
		finding_info(finding)->name);
	write_owned(out, wording_message(finding));
}

static void write_short(FILE *out, const struct finding *finding)
{
	const struct frame *place = finding_place(finding);

	fputs("<p class=\"brief\">", out);
	write_headline(out, finding);
	if (place) {
		fputs(", at ", out);
		write_frame(out, place);
	}
	fputs("</p>\n", out);
}

static void write_full(FILE *out, const struct report *report,
		       const struct finding *finding, uint32_t *advised)
{
	size_t rows = OUTLINE_ROWS;

	fputs("<article class=\"card finding\"><h3>", out);
	write_headline(out, finding);
	fputs("</h3>\n", out);
	if (!(*advised & BIT(finding->kind)) && finding_takes_advice(finding)) {
		*advised |= BIT(finding->kind);
		fputs("<p class=\"soft\">", out);
		write_owned(out, wording_advice(finding->kind,
						BIT(finding->object)));
		fputs("</p>\n", out);
	}
	fputs("<div class=\"stacks\">", out);
	if (report->process_count > 1) {
		fputs("<span>in</span><div class=\"stack\">", out);
		for (size_t i = 0; i < finding->processes.count; i++) {
			fputs(i ? ", " : "", out);
			write_text(out, finding->processes.items[i]);
		}
		fputs("</div>\n", out);
	}
	for (int i = 0; i < STACK_ROLES; i++) {
		enum stack_role role = stack_roles[i].role;

		if (!outline_news(finding, role))
			continue;
		fprintf(out, "<span>%s</span>",
			wording_caption(finding, &stack_roles[i]));
		write_stack(out, finding->stacks[role], rows);
		rows = FOLDED_ROWS;
	}
	fputs("</div></article>\n", out);
}

/* The first of each kind is in full, however many others came before it. */
static void write_finding(FILE *out, struct listing *listing,
			  const struct finding *finding)
{
	uint32_t *shown = &listing->shown[finding->is_warning];
	const struct difference *difference =
		finding_details(finding, DETAILS_MESSAGE)->message.difference;
	bool in_full =
		*listing->page_bytes < FULL_BYTES ||
		(!(*shown & BIT(finding->kind)) && !listing->report->is_rerun);
	struct text_buffer text;

	if (!in_full && *listing->page_bytes >= SHORT_BYTES) {
		listing->left_out++;
		return;
	}
	*shown |= BIT(finding->kind);
	if (in_full)
		write_full(buffer_open(&text), listing->report, finding,
			   &listing->advised);
	else
		write_short(buffer_open(&text), finding);
	fputs(buffer_close(&text), out);
	*listing->page_bytes += text.size;
	free(text.text);
	if (difference && listing->picture_bytes < PICTURE_BYTES)
		listing->picture_bytes += pictures_write(out, difference);
}

static bool is_one_off(const struct report *report,
		       const struct finding *finding)
{
	return report->criteria.settings.growth && finding_is_one_off(finding);
}

static void write_findings(FILE *out, const struct report *report,
			   size_t *page_bytes)
{
	struct finding *const *findings = report->findings.items;
	struct listing listing = { .report = report, .page_bytes = page_bytes };
	size_t one_offs = 0;

	for (size_t i = 0; i < report->findings.count; i++)
		one_offs += is_one_off(report, findings[i]);
	for (size_t i = 0; i < report->findings.count; i++)
		if (one_offs <= FEW_ONE_OFFS ||
		    !is_one_off(report, findings[i]))
			write_finding(out, &listing, findings[i]);
	for (size_t i = 0; i < report->warnings.count; i++)
		write_finding(out, &listing, report->warnings.items[i]);
	for (size_t i = 0; i < report->crashes.count; i++)
		write_finding(out, &listing, report->crashes.items[i]);
	if (one_offs > FEW_ONE_OFFS) {
		fprintf(out,
			"<details id=\"once\"><summary class=\"card\">%zu leaks of objects that were made once and %s</summary>\n",
			one_offs, wording_fate(&report->findings));
		for (size_t i = 0; i < report->findings.count; i++)
			if (is_one_off(report, findings[i]))
				write_finding(out, &listing, findings[i]);
		fputs("</details>\n", out);
	}
	if (listing.left_out)
		fprintf(out,
			"<p class=\"card warn\">The page has no room for %zu more. The JSON report lists them all.</p>\n",
			listing.left_out);
}

static void write_unused(FILE *out, const struct suppressions *suppressions)
{
	size_t unused = suppressions_count_unused(suppressions);
	size_t left = MIN(unused, MAX_UNUSED);

	if (!unused)
		return;
	fprintf(out,
		"<details id=\"unused\"><summary class=\"card\">%zu suppression%s matched nothing in this run</summary>\n",
		unused, plural(unused));
	for (const struct suppression *each = suppressions->items; left;
	     each++) {
		if (each->matched)
			continue;
		fputs("<p class=\"brief\">", out);
		write_owned(out, xasprintf("%s:%zu: %s", each->file, each->line,
					   each->rule.key));
		fputs("</p>\n", out);
		left--;
	}
	if (unused > MAX_UNUSED)
		fprintf(out,
			"<p class=\"soft\">The JSON report lists %zu more.</p>\n",
			unused - MAX_UNUSED);
	fputs("</details>\n", out);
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
	char *not_checked = wording_not_checked(report);
	char *comparison = wording_comparison(report);
	struct short_text number;
	uint64_t leaked = 0;

	for (size_t i = 0; i < report->findings.count; i++)
		if (finding_is_leak(report->findings.items[i]))
			leaked +=
				finding_total_bytes(report->findings.items[i]);

	fputs("<dl class=\"totals\">\n", out);
	snprintf(number.text, sizeof(number.text), "%zu", problems);
	write_total(out, "Findings", problems ? "bad" : "good", number.text);
	snprintf(number.text, sizeof(number.text), "%zu",
		 report->warnings.count);
	if (report->warnings.count)
		write_total(out, "Warnings", "warn", number.text);
	write_total(out, "Never freed", leaked ? "warn" : "",
		    report->end.stop_ns ? "not judged" :
					  text_size(leaked).text);
	write_total(out, "Peak", "",
		    text_size(peak ? peak->peak_bytes : 0).text);
	snprintf(number.text, sizeof(number.text), "%" PRIu64,
		 report_created(report, KINDS_ALL));
	write_total(out,
		    report->criteria.reports_by_kind ? "Objects created" :
						       "Buffers created",
		    "", number.text);
	write_total(out, "Program ended",
		    report->end.wait_status && !report->end.stop_ns ? "bad" :
								      "",
		    report_ending(report).text);
	fputs("</dl>\n", out);
	if (comparison) {
		fputs("<p class=\"card soft\">--poison-each: ", out);
		write_owned(out, comparison);
		fputs("</p>\n", out);
	}
	if (not_checked) {
		fputs("<p class=\"card soft\">", out);
		write_owned(out, not_checked);
		fputs("</p>\n", out);
	}
	for (size_t i = 0; i < report->unchecked_count; i++) {
		fputs("<p class=\"card warn\">Not checked: ", out);
		write_text(out, report->unchecked[i].message);
		fputs("</p>\n", out);
	}
	for (size_t i = 0; i < report->notes.count; i++) {
		fputs("<p class=\"card warn\">", out);
		write_text(out, report->notes.items[i]);
		fputs("</p>\n", out);
	}
}

static void write_peak_site(FILE *out, const struct peak_site *site,
			    uint64_t peak_bytes)
{
	double share = 100 * (double)site->usage.bytes / (double)peak_bytes;

	fprintf(out,
		"<tr><td class=\"number\">%s</td>"
		"<td class=\"short\"><span class=\"bar\"><i style=\"width:%.1f%%\"></i></span>%.0f%%</td>"
		"<td class=\"short\">",
		text_size(site->usage.bytes).text, share, share);
	if (site->usage.objects)
		fprintf(out, "%" PRIu64 " %s", site->usage.objects,
			noun_of_kind(site->object, site->usage.objects));
	else /* An X window, texture 0, or a store that outlived its first user. */
		fputs(site->object == KIND_SURFACE ? "window" :
						     kinds[site->object].noun,
		      out);
	fputs("</td><td>", out);
	write_text(out, site->label ? site->label : "");
	fputs("</td><td>", out);
	write_stack(out, site->created, FOLDED_ROWS);
	fputs("</td></tr>\n", out);
}

static void write_memory(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);

	fputs("<h2>Memory over time</h2>\n<div class=\"card\">", out);
	if (!peak) {
		fputs("Nothing took any memory.</div>\n", out);
		return;
	}
	chart_write_memory(report, out);
	fputs("</div>\n", out);
}

static void write_objects(FILE *out, const struct report *report)
{
	if (!report->criteria.reports_by_kind ||
	    !report_created(report, KINDS_ALL))
		return;
	fputs("<h2>Live objects over time</h2>\n<div class=\"kinds\">", out);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		uint64_t created = report_created(report, BIT(kind));

		if (!created)
			continue;
		fprintf(out,
			"<figure class=\"card\"><figcaption><b>%s</b> <span class=\"soft\">%" PRIu64
			" created</span></figcaption>",
			kinds[kind].plural, created);
		chart_write_objects(report, kind, out);
		fputs("</figure>\n", out);
	}
	fputs("</div>\n", out);
}

static void write_peak(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);

	if (!peak)
		return;
	fprintf(out,
		"<h2>Who held the peak</h2>\n<div class=\"card scroll\"><p>%s of buffers",
		text_size(peak->kinds[KIND_BUFFER].at_peak.bytes).text);
	if (process_peak_image_bytes(peak))
		fprintf(out, " and %s of images",
			text_size(process_peak_image_bytes(peak)).text);
	fprintf(out,
		", %.3f s into the run.</p>\n"
		"<table id=\"holders\"><tr><th class=\"number\">Size</th><th>Share</th>"
		"<th>Objects</th><th>First label</th><th>Created at</th></tr>\n",
		(double)peak->peak_ns / 1e9);
	for (size_t i = 0; i < report->peak_site_count && i < MAX_PEAK_SITES;
	     i++)
		write_peak_site(out, &report->peak_sites[i], peak->peak_bytes);
	fputs("</table>", out);
	if (report->peak_site_count > MAX_PEAK_SITES)
		fprintf(out,
			"<p class=\"soft\">The JSON report lists %zu smaller ones.</p>",
			report->peak_site_count - MAX_PEAK_SITES);
	fputs("</div>\n", out);
}

static void write_points(FILE *out, const struct report *report,
			 size_t *page_bytes)
{
	fputs("<h2>With each allocation failed in turn</h2>\n"
	      "<div class=\"card scroll\"><table id=\"reruns\"><tr>"
	      "<th class=\"number\">Allocation</th><th>Outcome</th><th>Ended</th>"
	      "<th class=\"number\">Size</th><th>What</th><th>Failed at</th></tr>\n",
	      out);
	for (size_t i = 0; i < report->point_count; i++) {
		const struct failure_point *point = &report->points[i];
		const char *mild = point->outcome == OUTCOME_OK ? "good" :
								  "soft";

		fprintf(out,
			"<tr><td class=\"number\">%" PRIu64 "</td>"
			"<td class=\"short\"><span class=\"tag %s\">%s</span></td>"
			"<td class=\"short\">%s</td><td class=\"number\">%s</td><td class=\"short\">%s</td><td>",
			point->ordinal,
			outcomes[point->outcome].is_finding ? "bad" : mild,
			outcomes[point->outcome].name,
			report_ending(point->rerun).text,
			text_size(point->size).text,
			point->is_map ? "map" : kinds[point->object].noun);
		write_stack(out, point->stack, FOLDED_ROWS);
		write_findings(out, point->rerun, page_bytes);
		fputs("</td></tr>\n", out);
	}
	fputs("</table></div>\n", out);
}

void report_write_html(const struct report *report, FILE *out)
{
	size_t page_bytes = 0;

	fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
	      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
	      "<title>gemgl: ",
	      out);
	write_text(out, report->argv[0]);
	fprintf(out,
		"</title>\n<style>\n%s</style></head>\n<body><main>\n"
		"<h1>gemgl report</h1>\n<p class=\"soft\"><code>",
		report_css);
	write_command(out, report->argv);
	fputs("</code></p>\n", out);
	write_totals(out, report);
	write_memory(out, report);
	write_objects(out, report);

	fputs("<h2>Findings</h2>\n", out);
	if (report->incomplete)
		fputs("<p class=\"card warn\">The check is incomplete.</p>\n",
		      out);
	else if (!report->findings.count && report_unchecked_count(report))
		fputs("<p class=\"card warn\">No findings in what was checked.</p>\n",
		      out);
	else if (!report->findings.count)
		fprintf(out, "<p class=\"card good\">No findings%s.</p>\n",
			report->point_count ? " while no allocation fails" :
					      "");
	write_findings(out, report, &page_bytes);
	if (report->suppressed)
		fprintf(out, "<p class=\"soft\">%" PRIu64 " suppressed.</p>\n",
			report->suppressed);
	write_unused(out, report->criteria.suppressions);
	if (report->point_count)
		write_points(out, report, &page_bytes);
	write_peak(out, report);
	fputs("<footer>gemgl " GEMGL_VERSION
	      ". An image's size is what its format adds up to; a driver may pad it.</footer>\n"
	      "</main></body></html>\n",
	      out);
}
