// SPDX-License-Identifier: MIT
/* Documentation/report.md describes the format. Members are only ever added. */
#include <inttypes.h>
#include <sys/wait.h>

#include "cli/report/json_parts.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"
#include "cli/suppress/suppress.h"

static void put_words(struct json *json, const char *key, char *const *words)
{
	json_begin(json, key, '[');
	while (*words)
		json_string(json, NULL, *words++);
	json_end(json, ']');
}

static void put_difference(struct json *json,
			   const struct difference *difference)
{
	if (!json_begin_if(json, "difference", difference))
		return;
	json_string(json, "fill", fill_name(difference->fill));
	json_number_if(json, "frame", difference->frame,
		       (int64_t)difference->frame);
	json_number_if(json, "pixels", difference->pixels,
		       (int64_t)difference->pixels);
	json_end(json, '}');
}

static void put_holders(struct json *json, const struct peak_site *sites,
			size_t count)
{
	json_begin(json, "holders", '[');
	for (size_t i = 0; i < count; i++) {
		const struct peak_site *site = &sites[i];

		json_begin(json, NULL, '{');
		json_number(json, "bytes", site->usage.bytes);
		json_number(json, "buffers",
			    site->object == KIND_BUFFER ? site->usage.objects :
							  0);
		json_string(json, "object", kinds[site->object].noun);
		json_number(json, "count", site->usage.objects);
		json_string(json, "label", site->label);
		if (json_begin_if(json, "shape",
				  shape_is_known(&site->shape))) {
			json_shape_members(json, &site->shape);
			json_end(json, '}');
		}
		json_stack(json, "created", site->created);
		json_end(json, '}');
	}
	json_end(json, ']');
}

static void put_budget(struct json *json, const struct finding *finding)
{
	const struct budget_details *budget = &finding->details.budget;

	if (!json_begin_if(json, "budget",
			   finding_has(finding, DETAILS_BUDGET)))
		return;
	json_number(json, "bytes", budget->limit);
	put_holders(json, budget->sites, budget->site_count);
	json_end(json, '}');
}

/* Every finding has every member, so details that it lacks read as zeros. */
static void put_details(struct json *json, const struct finding *finding)
{
	static const char *const owners[] = {
		[OWNER_OTHER_KIND] = "other-kind",
		[OWNER_ELSEWHERE] = "other-context",
		[OWNER_GONE] = "gone-context",
	};
	static const char *const accesses[TOUCHES] = {
		[TOUCH_READ] = "read",
		[TOUCH_WRITE] = "write",
		[TOUCH_CANARY] = "write",
	};
	const struct access_facts *access =
		&finding_details(finding, DETAILS_ACCESS)->access;
	const struct bad_name_details *bad_name =
		&finding_details(finding, DETAILS_BAD_NAME)->bad_name;
	const struct leak_details *leak =
		&finding_details(finding, DETAILS_LEAK)->leak;
	int signal = finding_details(finding, DETAILS_CRASH)->crash.signal;
	bool is_growth = finding_has(finding, DETAILS_GROWTH);

	json_set(json, "held_by", &leak->holders);
	json_kinds(json, "live_as", bad_name->live_as);
	json_string(json, "command", finding->command);
	json_string(json, "access", accesses[access->how]);
	json_number_if(json, "offset", finding_has(finding, DETAILS_ACCESS),
		       access->offset);
	json_number_if(json, "signal", signal, signal);
	json_string(json, "likely_owner", owners[bad_name->owner]);
	json_bool(json, "growing", leak->growing || is_growth);
	if (json_begin_if(json, "rate", is_growth)) {
		const struct growth_details *growth = &finding->details.growth;

		json_string(json, "per",
			    growth->axis == AXIS_FRAMES ? "frame" : "second");
		json_begin_value(json, "count");
		fprintf(json->out, "%.9g", growth->objects_rate);
		json_begin_value(json, "bytes");
		fprintf(json->out, "%.9g", growth->bytes_rate);
		json_end(json, '}');
	}
	if (json_begin_if(json, "holds", leak->holds.objects)) {
		json_kinds(json, "objects", leak->held_kinds);
		json_number(json, "count", leak->holds.objects);
		json_number(json, "bytes", leak->holds.bytes);
		json_end(json, '}');
	}
}

static void put_finding(struct json *json, const struct finding *finding)
{
	char *message = wording_message(finding);

	json_begin(json, NULL, '{');
	json_string(json, "kind", finding_info(finding)->name);
	json_string(json, "object",
		    finding->object == NO_OBJECT ? NULL :
						   kinds[finding->object].noun);
	json_string(json, "message", message);
	json_number(json, "count", finding->count);
	json_number(json, "bytes", json_finding_bytes(finding));
	json_number_if(json, "name", finding->name, (int64_t)finding->name);
	json_set(json, "labels", &finding->labels);
	put_details(json, finding);
	put_budget(json, finding);
	put_difference(
		json,
		finding_details(finding, DETAILS_MESSAGE)->message.difference);
	json_set(json, "processes", &finding->processes);
	json_spans(json, &finding->spans);
	json_looks(json, &finding->looks, finding_is_leak(finding));
	json_begin(json, "stacks", '{');
	for (int i = 0; i < STACK_ROLES; i++)
		if (finding->stacks[stack_roles[i].role])
			json_stack(json, stack_roles[i].key,
				   finding->stacks[stack_roles[i].role]);
	json_end(json, '}');
	json_end(json, '}');
	free(message);
}

static void put_findings(struct json *json, const char *key,
			 const struct finding_list *findings)
{
	json_begin(json, key, '[');
	for (size_t i = 0; i < findings->count; i++)
		put_finding(json, findings->items[i]);
	json_end(json, ']');
}

static void put_finding_kinds(struct json *json, const char *key, uint32_t set)
{
	json_begin(json, key, '[');
	while (set)
		json_string(json, NULL,
			    finding_kinds[finding_kinds_take_first(&set)].name);
	json_end(json, ']');
}

static void put_unused(struct json *json,
		       const struct suppressions *suppressions)
{
	json_begin(json, "unused_suppressions", '[');
	for (size_t i = 0; suppressions && i < suppressions->count; i++) {
		const struct suppression *each = &suppressions->items[i];

		if (each->matched)
			continue;
		json_begin(json, NULL, '{');
		json_string(json, "file", each->file);
		json_number(json, "line", each->line);
		json_string(json, "rule", each->rule.key);
		json_end(json, '}');
	}
	json_end(json, ']');
}

/* The members that a rerun has too. */
static void put_run(struct json *json, const struct report *report)
{
	int status = report->end.wait_status;

	json_number_if(json, "exit_code", WIFEXITED(status),
		       WEXITSTATUS(status));
	json_number_if(json, "signal", WIFSIGNALED(status), WTERMSIG(status));
	json_bool(json, "stopped", report->end.stop_ns);
	json_seconds(json, "seconds", report->end.duration_ns);
	put_findings(json, "findings", &report->findings);
	put_findings(json, "warnings", &report->warnings);
	put_findings(json, "probes", &report->probes);
	put_findings(json, "crashes", &report->crashes);
}

static void put_peak(struct json *json, const struct report *report)
{
	const struct process *process = report_peak(report);

	json_begin(json, "peak", '{');
	json_number(json, "bytes", process ? process->peak_bytes : 0);
	json_number(json, "buffer_bytes",
		    process ? process->kinds[KIND_BUFFER].at_peak.bytes : 0);
	json_number(json, "image_bytes",
		    process ? process_peak_image_bytes(process) : 0);
	json_number(json, "buffers",
		    process ? process->kinds[KIND_BUFFER].at_peak.objects : 0);
	json_seconds(json, "seconds", process ? process->peak_ns : 0);
	json_number_if(json, "pid", process,
		       process ? (int64_t)process->pid : 0);
	put_holders(json, report->peak_sites, report->peak_site_count);
	json_end(json, '}');
}

static void put_timeline(struct json *json, const char *key,
			 const struct process *process,
			 const struct timeline *timeline)
{
	const struct sample *samples = timeline->samples;

	json_begin(json, key, '[');
	for (size_t i = 0; i < timeline->count; i++) {
		uint64_t ns = process->first_ns + i * timeline->interval_ns;

		if (i && samples[i].most == samples[i - 1].most &&
		    samples[i].last == samples[i - 1].last)
			continue;
		json_begin_value(json, NULL);
		fprintf(json->out, "[%.6f, %" PRIu64 ", %" PRIu64 "]",
			(double)ns / 1e9, samples[i].most, samples[i].last);
	}
	json_end(json, ']');
}

static void put_process(struct json *json, const struct process *process)
{
	json_begin(json, NULL, '{');
	json_string(json, "program", process->program);
	json_number(json, "pid", process->pid);
	put_words(json, "arguments", process->arguments);
	json_bool(json, "still_running", process->still_running);
	json_number(json, "buffers_created",
		    process->kinds[KIND_BUFFER].created);
	json_number(json, "peak_bytes", process->peak_bytes);
	json_number(json, "frames", process->frames);
	put_timeline(json, "timeline", process, &process->memory);
	put_timeline(json, "image_timeline", process, &process->image_memory);
	json_begin(json, "objects", '[');
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (!process->kinds[kind].created)
			continue;
		json_begin(json, NULL, '{');
		json_string(json, "object", kinds[kind].noun);
		json_number(json, "created", process->kinds[kind].created);
		json_number(json, "most", process->kinds[kind].most);
		put_timeline(json, "timeline", process,
			     &process->objects[kind]);
		json_end(json, '}');
	}
	json_end(json, ']');
	json_end(json, '}');
}

static void put_failures(struct json *json, const struct report *report)
{
	const struct failed_allocation *failed = report->failed_allocation;

	if (json_begin_if(json, "failed_allocation", failed)) {
		json_string(json, "object", kinds[failed->object].noun);
		json_bool(json, "map", failed->is_map);
		json_number(json, "bytes", failed->size);
		json_stack(json, "stack", failed->stack);
		json_end(json, '}');
	}

	json_begin(json, "fail_each", '[');
	for (size_t i = 0; i < report->point_count; i++) {
		const struct failure_point *point = &report->points[i];

		json_begin(json, NULL, '{');
		json_number(json, "allocation", point->ordinal);
		json_string(json, "object", kinds[point->object].noun);
		json_bool(json, "map", point->is_map);
		json_number(json, "bytes", point->size);
		json_string(json, "outcome", outcomes[point->outcome].name);
		json_stack(json, "stack", point->stack);
		put_run(json, point->rerun);
		json_end(json, '}');
	}
	json_end(json, ']');
}

static void put_comparison(struct json *json, const struct comparison *sums)
{
	if (!json_begin_if(json, "poison_each", sums->runs))
		return;
	json_number(json, "runs", sums->runs);
	json_number(json, "stacks", sums->origins);
	json_number(json, "frames", sums->frames);
	json_number(json, "read_backs", sums->read_backs);
	json_number(json, "pixels", sums->pixels);
	json_number(json, "unsteady_pixels", sums->unsteady_pixels);
	json_number(json, "missing_outputs", sums->missing_outputs);
	json_bool(json, "unsteady_ending", sums->is_ending_unsteady);
	json_end(json, '}');
}

static void put_unchecked(struct json *json, const struct report *report)
{
	json_begin(json, "unchecked", '[');
	for (size_t i = 0; i < report->unchecked_count; i++) {
		const struct unchecked *process = &report->unchecked[i];

		json_begin(json, NULL, '{');
		json_string(json, "program", process->program);
		json_number(json, "pid", process->pid);
		json_string(json, "cause",
			    unchecked_cause_name(process->cause));
		json_string(json, "message", process->message);
		json_end(json, '}');
	}
	json_end(json, ']');
}

void report_write_json(const struct report *report, FILE *out)
{
	struct json json = { .out = out };

	json_begin(&json, NULL, '{');
	json_number(&json, "version", JSON_FORMAT_VERSION);
	json_string(&json, "gemgl", GEMGL_VERSION);
	put_words(&json, "command", report->argv);
	json_bool(&json, "complete", !report->incomplete);
	put_unchecked(&json, report);
	json_set(&json, "notes", &report->notes);
	json_number(&json, "allocations", report->allocations);
	json_number(&json, "suppressed", report->suppressed);
	put_unused(&json, report->criteria.suppressions);
	json_number(&json, "ignored_leaks", report->ignored_leaks);
	json_kinds(&json, "checked", report->criteria.settings.kinds);
	put_finding_kinds(&json, "warnings_checked",
			  report->criteria.settings.warnings);
	put_finding_kinds(&json, "strict", report->criteria.strict);
	json_bool(&json, "growth_judged", report->growth_judged);
	put_run(&json, report);
	put_failures(&json, report);
	put_comparison(&json, &report->comparison);
	put_peak(&json, report);
	json_begin(&json, "processes", '[');
	for (size_t i = 0; i < report->process_count; i++)
		put_process(&json, &report->processes[i]);
	json_end(&json, ']');
	json_end(&json, '}');
	fputc('\n', out);
}
