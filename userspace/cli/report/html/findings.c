// SPDX-License-Identifier: MIT
#include "cli/report/html/findings.h"

#include "cli/report/html/card.h"

/*
 * A browser must open the page at once, so findings have their stacks until they
 * have taken so many bytes, and then a line each up to the second figure.
 * Pictures have budgets of their own.
 */
#define FULL_BYTES (1 << 20)
#define SHORT_BYTES (3 << 20)

struct listing {
	FILE *out;
	struct cards cards;
	size_t bytes;
	/* The kinds that have been shown in full, as findings and as warnings. */
	uint32_t shown[2];
	size_t left_out;
};

static void put(struct listing *listing, struct text_buffer *text,
		size_t picture_bytes)
{
	fputs(buffer_close(text), listing->out);
	listing->bytes += text->size - picture_bytes;
	free(text->text);
}

/* The first of each kind is in full, however many others came before it. */
static void write_group(struct listing *listing, const struct report *report,
			const struct group *group)
{
	uint32_t *shown = &listing->shown[group->sum.is_warning];
	struct text_buffer text;

	if (listing->bytes < FULL_BYTES || !(*shown & BIT(group->sum.kind))) {
		*shown |= BIT(group->sum.kind);
		put(listing, &text,
		    card_write(buffer_open(&text), &listing->cards, report,
			       group));
	} else if (listing->bytes < SHORT_BYTES) {
		card_write_short(buffer_open(&text), report, group);
		put(listing, &text, 0);
	} else {
		listing->left_out += group->members.count + group->leak_count;
	}
}

static void write_list(struct listing *listing, const struct report *report,
		       const struct finding_list *findings)
{
	struct groups groups = groups_make(findings, true);

	/* As on the terminal, a leak that goes on comes before those made once. */
	for (int one_offs = 0; one_offs < 2; one_offs++)
		for (size_t i = 0; i < groups.count; i++)
			if (finding_is_one_off(&groups.items[i].sum) ==
			    one_offs)
				write_group(listing, report, &groups.items[i]);
	groups_clear(&groups);
}

static void write_point(struct listing *listing,
			const struct failure_point *point)
{
	struct text_buffer text;

	if (listing->bytes >= SHORT_BYTES) {
		listing->left_out++;
		return;
	}
	card_write_point(buffer_open(&text), &listing->cards, point);
	put(listing, &text, 0);
	fputs("<div class=\"rerun\">\n", listing->out);
	write_list(listing, point->rerun, &point->rerun->findings);
	write_list(listing, point->rerun, &point->rerun->crashes);
	write_list(listing, point->rerun, &point->rerun->warnings);
	fputs("</div>\n", listing->out);
}

/* report.js fills it in and shows it, so a page without scripts has none. */
static void write_filter(FILE *out)
{
	fputs("<form id=\"filter\" role=\"search\" hidden>"
	      "<input id=\"text\" type=\"search\" aria-label=\"Filter by text\" placeholder=\"Filter by function, file, label or format\">"
	      "<select id=\"kind\" aria-label=\"Filter by kind\"><option value=\"\">All kinds</option></select>"
	      "<select id=\"test\" aria-label=\"Filter by test\"><option value=\"\">All tests</option></select>"
	      "<output id=\"matches\" class=\"soft\"></output>"
	      "<button type=\"reset\" hidden>Show all</button></form>\n",
	      out);
}

void findings_write_section(FILE *out, const struct report *report)
{
	struct listing listing = { .out = out };

	fputs("<section id=\"findings\" aria-label=\"Findings\">\n", out);
	write_filter(out);
	write_list(&listing, report, &report->findings);
	for (size_t i = 0; i < report->point_count; i++)
		if (outcomes[report->points[i].outcome].is_finding)
			write_point(&listing, &report->points[i]);
	write_list(&listing, report, &report->crashes);
	write_list(&listing, report, &report->warnings);
	if (listing.left_out)
		fprintf(out,
			"<p class=\"card warn\">The page has no room for %zu more, which the filter does not find. The JSON report lists them all.</p>\n",
			listing.left_out);
	fputs("</section>\n", out);
	sources_clear(&listing.cards.sources);
}
