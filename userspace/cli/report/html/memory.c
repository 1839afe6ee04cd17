// SPDX-License-Identifier: MIT
#include "cli/report/html/memory.h"

#include <inttypes.h>

#include "cli/data/describe.h"
#include "cli/report/html/chart.h"
#include "cli/report/html/flame.h"
#include "cli/report/html/markup.h"
#include "cli/report/shapes.h"

#define MAX_PEAK_SITES 25

static void write_site(FILE *out, const struct peak_site *site,
		       uint64_t peak_bytes)
{
	double share = 100 * (double)site->usage.bytes / (double)peak_bytes;

	fprintf(out,
		"<tr><td class=\"number\">%s</td>"
		"<td class=\"short\"><span class=\"bar\"><i style=\"width:%.1f%%\"></i></span>%.0f%%</td>"
		"<td class=\"objects\">",
		text_size(site->usage.bytes).text, share, share);
	if (site->usage.objects)
		fprintf(out, "%" PRIu64 " %s", site->usage.objects,
			noun_of_kind(site->object, site->usage.objects));
	else /* An X window, texture 0, or a store that outlived its first user. */
		fputs(site->object == KIND_SURFACE ? "window" :
						     kinds[site->object].noun,
		      out);
	if (site->label)
		markup_owned(out, xasprintf(" \"%s\"", site->label));
	if (shape_is_known(&site->shape)) {
		fprintf(out, "<small class=\"soft\">%s",
			site->usage.objects > 1 ? "such as " : "");
		markup_owned(out, shapes_describe(&site->shape));
		fputs("</small>", out);
	}
	fputs("</td><td>", out);
	markup_stack(out, site->created, SIZE_MAX, FOLDED_ROWS);
	fputs("</td></tr>\n", out);
}

void memory_write_sites(FILE *out, const struct peak_site *sites, size_t count,
			size_t most, uint64_t peak_bytes)
{
	fputs("<div class=\"scroll\"><table><tr><th class=\"number\">Size</th><th>Share</th>"
	      "<th>Objects</th><th>Created at</th></tr>\n",
	      out);
	for (size_t i = 0; i < MIN(count, most); i++)
		write_site(out, &sites[i], peak_bytes);
	fputs("</table></div>", out);
	if (count > most)
		fprintf(out,
			"<p class=\"soft\">The JSON report lists %zu smaller ones.</p>",
			count - most);
}

static void write_peak(FILE *out, const struct report *report,
		       const struct process *peak)
{
	fprintf(out,
		"<h2 id=\"peak\">Who held the peak</h2>\n<div class=\"card\"><p>%s of buffers",
		text_size(peak->kinds[KIND_BUFFER].at_peak.bytes).text);
	if (process_peak_image_bytes(peak))
		fprintf(out, " and %s of images",
			text_size(process_peak_image_bytes(peak)).text);
	if (report->process_count > 1)
		markup_owned(out, xasprintf(" in %s", peak->name));
	fprintf(out, ", %.3f s into the run.</p>\n",
		(double)peak->peak_ns / 1e9);
	flame_write(out, report->peak_sites, report->peak_site_count);
	fputs("<p id=\"pointed\" class=\"soft\">A box is as wide as the memory that it and its callees made.</p>\n"
	      "</div>\n<div id=\"holders\" class=\"card\">",
	      out);
	memory_write_sites(out, report->peak_sites, report->peak_site_count,
			   MAX_PEAK_SITES, peak->peak_bytes);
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

void memory_write_sections(FILE *out, const struct report *report)
{
	const struct process *peak = report_peak(report);

	if (peak)
		write_peak(out, report, peak);
	fputs("<h2 id=\"memory\">Memory over time</h2>\n<div class=\"card\">",
	      out);
	if (peak)
		chart_write_memory(report, out);
	else
		fputs("Nothing took any memory.", out);
	fputs("</div>\n", out);
	write_objects(out, report);
}
