// SPDX-License-Identifier: MIT
/* One page that needs no other file and no network, and reads without scripts. */
#include <inttypes.h>

#include "cli/report/html/findings.h"
#include "cli/report/html/markup.h"
#include "cli/report/html/memory.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"
#include "cli/suppress/suppress.h"
#include "report_css.h"
#include "report_js.h"

#define MAX_UNUSED 1000

static void write_command(FILE *out, char **argv)
{
	for (char **word = argv; *word; word++) {
		fputs(word == argv ? "" : " ", out);
		markup_text(out, *word);
	}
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
		markup_owned(out, xasprintf("%s:%zu: %s", each->file,
					    each->line, each->rule.key));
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
	struct short_text number;
	uint64_t leaked = 0;

	for (size_t i = 0; i < report->findings.count; i++)
		if (finding_is_leak(report->findings.items[i]))
			leaked +=
				finding_total_bytes(report->findings.items[i]);

	fputs("<dl class=\"totals\">\n", out);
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
}

/* What the check left out belongs beside its verdict. */
static void write_notes(FILE *out, const struct report *report)
{
	char *not_checked = wording_not_checked(report);
	char *comparison = wording_comparison(report);

	if (comparison) {
		fputs("<p class=\"note soft\">--poison-each: ", out);
		markup_owned(out, comparison);
		fputs("</p>\n", out);
	}
	if (not_checked) {
		fputs("<p class=\"note soft\">", out);
		markup_owned(out, not_checked);
		fputs("</p>\n", out);
	}
	for (size_t i = 0; i < report->unchecked_count; i++) {
		fputs("<p class=\"note warn\">Not checked: ", out);
		markup_text(out, report->unchecked[i].message);
		fputs("</p>\n", out);
	}
	for (size_t i = 0; i < report->notes.count; i++) {
		fputs("<p class=\"note warn\">", out);
		markup_text(out, report->notes.items[i]);
		fputs("</p>\n", out);
	}
}

static void write_points(FILE *out, const struct report *report)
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
		markup_stack(out, point->stack, SIZE_MAX, FOLDED_ROWS);
		fputs("</td></tr>\n", out);
	}
	fputs("</table></div>\n", out);
}

static void write_verdict(FILE *out, const struct report *report)
{
	size_t problems = report_problem_count(report);

	if (problems)
		fprintf(out, "<span class=\"bad\">%zu finding%s</span>",
			problems, plural(problems));
	else if (report->incomplete)
		fputs("<span class=\"warn\">The check is incomplete</span>",
		      out);
	else if (report_unchecked_count(report))
		fputs("<span class=\"warn\">No findings in what was checked</span>",
		      out);
	else
		fputs("<span class=\"good\">No findings</span>", out);
	if (report->warnings.count)
		fprintf(out, ", <span class=\"warn\">%zu warning%s</span>",
			report->warnings.count, plural(report->warnings.count));
}

static void write_header(FILE *out, const struct report *report)
{
	fputs("<nav><b>gemgl report</b><a href=\"#findings\">Findings</a>",
	      out);
	if (report_peak(report))
		fputs("<a href=\"#peak\">Peak</a>", out);
	fputs("<a href=\"#memory\">Over time</a></nav>\n<header><div><h1>",
	      out);
	write_verdict(out, report);
	fputs("</h1>\n<p id=\"command\" class=\"soft\"><code>", out);
	write_command(out, report->argv);
	fputs("</code></p></div>\n", out);
	write_totals(out, report);
	fputs("</header>\n", out);
	if (report->incomplete && report_problem_count(report))
		fputs("<p class=\"note warn\">The check is incomplete.</p>\n",
		      out);
	if (report->end.stop_ns)
		fputs("<p class=\"note soft\">--for ended the program, so leaks were not judged.</p>\n",
		      out);
	write_notes(out, report);
}

void report_write_html(const struct report *report, FILE *out)
{
	/* Only our own script can run, whatever a label might smuggle in. */
	fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
	      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
	      "style-src 'unsafe-inline'; script-src 'sha256-" REPORT_JS_SHA256
	      "'\">\n<title>gemgl: ",
	      out);
	markup_text(out, report->argv[0]);
	fprintf(out, "</title>\n<style>\n%s</style></head>\n<body><main>\n",
		report_css);
	write_header(out, report);
	findings_write_section(out, report);
	if (report->suppressed)
		fprintf(out, "<p class=\"soft\">%" PRIu64 " suppressed.</p>\n",
			report->suppressed);
	if (report->ignored_leaks)
		fprintf(out,
			"<p class=\"soft\">%" PRIu64
			" leaked, which --leaks does not count.</p>\n",
			report->ignored_leaks);
	write_unused(out, report->criteria.suppressions);
	if (report->point_count)
		write_points(out, report);
	memory_write_sections(out, report);
	fprintf(out,
		"<footer>gemgl " GEMGL_VERSION
		". An image's size is what its format adds up to; a driver may pad it.</footer>\n"
		"</main><script>%s</script></body></html>\n",
		report_js);
}
