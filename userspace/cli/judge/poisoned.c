// SPDX-License-Identifier: MIT
#include "cli/judge/poisoned.h"

#include <inttypes.h>

#include "cli/judge/verdict.h"

static struct picture take_picture(struct report *run)
{
	struct picture picture = run->trace.picture;

	run->trace.picture = (struct picture){};
	return picture;
}

static const struct difference *add_difference(struct comparison *comparison,
					       const struct baseline *baseline,
					       const struct evidence *evidence)
{
	struct difference *difference = xzalloc(sizeof(*difference));

	difference->fill = evidence->fill;
	difference->frame = evidence->output ? evidence->output->frame : 0;
	if (evidence->has_pictures) {
		difference->plain = take_picture(evidence->plain);
		difference->poisoned = take_picture(evidence->poisoned);
		baseline_mark(baseline, evidence->output, difference);
	}
	difference->next = comparison->differences;
	comparison->differences = difference;
	return difference;
}

static void write_origin(FILE *out, const struct origin *origin)
{
	const struct kind_info *kind = &kinds[origin->object];

	fprintf(out, "what %s left undefined in ", origin->command ?: "a call");
	if (origin->name && !kind->named_by_pointer &&
	    origin->object != KIND_SURFACE)
		fprintf(out, "%s %" PRIu64, kind->noun, origin->name);
	else
		fprintf(out, "the %s", kind->noun);
	if (origin->label)
		fprintf(out, " \"%s\"", origin->label);
}

static void write_change(FILE *out, const struct evidence *evidence,
			 const struct difference *difference)
{
	const struct trace_output *output = evidence->output;

	if (!output) {
		fprintf(out, "how the program ends: %s, and not %s",
			report_ending(evidence->poisoned).text,
			report_ending(evidence->plain).text);
		return;
	}
	if (difference->pixels)
		fprintf(out, "%" PRIu64 " %s%s of ", difference->pixels,
			output->is_picture ? "pixel" : "byte",
			plural(difference->pixels));
	if (output->is_frame) {
		fprintf(out, "frame %" PRIu64, output->frame);
		return;
	}
	fprintf(out, "what %s reads", output->command ?: "a call");
	if (output->frame > 1)
		fprintf(out, " in frame %" PRIu64, output->frame);
	else if (output->index > 1)
		fprintf(out, " in call %" PRIu64, output->index);
}

static void add_finding(struct report *report, const struct origin *origin,
			const struct evidence *evidence,
			const struct difference *difference)
{
	struct finding finding = {
		.kind = FINDING_UNDEFINED_RESULT,
		.object = origin->object,
		.count = 1,
		.name = origin->name,
		.stacks[STACK_AT] = origin->stack,
		.stacks[STACK_SHOWN] =
			evidence->output ? evidence->output->stack : NULL,
		.command = origin->command ? xstrdup(origin->command) : NULL,
	};
	struct text_buffer text;
	FILE *out = buffer_open(&text);

	if (origin->allocated != origin->stack)
		finding.stacks[STACK_ALLOCATED] = origin->allocated;
	text_set_add(&finding.labels, origin->label);
	text_set_add(&finding.processes, origin->process);
	write_origin(out, origin);
	fputs(" changes ", out);
	write_change(out, evidence, difference);
	fprintf(out, ", if it is filled with %s%s", fill_name(evidence->fill),
		evidence->origins[0] == evidence->origins[1] ?
			"" :
			" along with what another stack left");
	finding.details.message =
		(struct message_details){ .text = buffer_close(&text),
					  .difference = difference };
	verdict_add(report, &finding);
}

void poisoned_report(struct report *report, const struct baseline *baseline,
		     const struct evidence *evidence)
{
	const struct difference *difference =
		add_difference(&report->comparison, baseline, evidence);

	add_finding(report, evidence->origins[0], evidence, difference);
	if (evidence->origins[1] != evidence->origins[0])
		add_finding(report, evidence->origins[1], evidence, difference);
}
