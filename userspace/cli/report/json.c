// SPDX-License-Identifier: MIT
/* Documentation/report.md describes the format. Members are only ever added. */
#include <inttypes.h>
#include <sys/wait.h>

#include "cli/report/shapes.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"
#include "cli/suppress/suppress.h"

#define REPORT_VERSION 1

struct json {
	FILE *out;
	int depth;
	bool needs_comma;
};

/* Starts a member, or with no @key an element. */
static void begin_value(struct json *json, const char *key)
{
	if (json->depth)
		fprintf(json->out, "%s\n%*s", json->needs_comma ? "," : "",
			json->depth, "");
	if (key)
		fprintf(json->out, "\"%s\": ", key);
	json->needs_comma = true;
}

static void begin(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	fputc(bracket, json->out);
	json->depth++;
	json->needs_comma = false;
}

static void end(struct json *json, char bracket)
{
	json->depth--;
	if (json->needs_comma)
		fprintf(json->out, "\n%*s", json->depth, "");
	fputc(bracket, json->out);
	json->needs_comma = true;
}

static void put_word(struct json *json, const char *key, const char *word)
{
	begin_value(json, key);
	fputs(word, json->out);
}

static void put_bool(struct json *json, const char *key, bool value)
{
	put_word(json, key, value ? "true" : "false");
}

static void put_number(struct json *json, const char *key, uint64_t value)
{
	begin_value(json, key);
	fprintf(json->out, "%" PRIu64, value);
}

static void put_number_if(struct json *json, const char *key, bool known,
			  int64_t value)
{
	begin_value(json, key);
	if (known)
		fprintf(json->out, "%" PRId64, value);
	else
		fputs("null", json->out);
}

static void put_seconds(struct json *json, const char *key, uint64_t ns)
{
	begin_value(json, key);
	fprintf(json->out, "%.6f", (double)ns / 1e9);
}

static void put_string(struct json *json, const char *key, const char *text)
{
	put_word(json, key, text ? "\"" : "null");
	if (text) {
		text_write(json->out, TEXT_JSON, text);
		fputc('"', json->out);
	}
}

static void put_set(struct json *json, const char *key,
		    const struct text_set *set)
{
	begin(json, key, '[');
	for (size_t i = 0; i < set->count; i++)
		put_string(json, NULL, set->items[i]);
	end(json, ']');
}

static void put_words(struct json *json, const char *key, char *const *words)
{
	begin(json, key, '[');
	while (*words)
		put_string(json, NULL, *words++);
	end(json, ']');
}

static void put_stack(struct json *json, const char *key,
		      const struct stack *stack)
{
	static const char *const languages[] = { [LANGUAGE_NATIVE] = "native",
						 [LANGUAGE_GENERATED] =
							 "generated",
						 [LANGUAGE_PYTHON] = "python" };

	begin(json, key, '[');
	for (size_t i = 0; stack && i < stack->depth; i++) {
		const struct frame *frame = &stack->frames[i];
		char *address = xasprintf("0x%" PRIx64, frame->address);

		begin(json, NULL, '{');
		put_string(json, "function", frame->function);
		put_string(json, "file", frame->file);
		put_number_if(json, "line", frame->line, frame->line);
		put_string(json, "module", frame->module);
		put_string(json, "address", frame->module ? address : NULL);
		put_string(json, "language", languages[frame->language]);
		end(json, '}');
		free(address);
	}
	end(json, ']');
}

/* Those that 0.1.0 knew keep their order. */
static void put_kinds(struct json *json, const char *key, uint32_t set)
{
	static const enum kind first[] = { KIND_VERTEX_ARRAY,
					   KIND_FRAMEBUFFER };

	begin(json, key, '[');
	for (size_t i = 0; i < ARRAY_SIZE(first) + KIND_COUNT; i++) {
		enum kind kind = i < ARRAY_SIZE(first) ? first[i] :
							 i - ARRAY_SIZE(first);

		if (set & BIT(kind))
			put_string(json, NULL, kinds[kind].noun);
		set &= ~BIT(kind);
	}
	end(json, ']');
}

/* Begins an object if it @applies, and is null otherwise. */
static bool begin_if(struct json *json, const char *key, bool applies)
{
	if (applies)
		begin(json, key, '{');
	else
		put_word(json, key, "null");
	return applies;
}

static void put_difference(struct json *json,
			   const struct difference *difference)
{
	if (!begin_if(json, "difference", difference))
		return;
	put_string(json, "fill", fill_name(difference->fill));
	put_number_if(json, "frame", difference->frame,
		      (int64_t)difference->frame);
	put_number_if(json, "pixels", difference->pixels,
		      (int64_t)difference->pixels);
	end(json, '}');
}

static void put_enum(struct json *json, const char *key, unsigned int value)
{
	char *name = value ? shapes_enum_name(value) : NULL;

	put_string(json, key, name);
	free(name);
}

static void put_shape_members(struct json *json, const struct shape *shape)
{
	char *description = shapes_describe(shape);

	put_string(json, "description", description);
	put_enum(json, "target", shape->target);
	put_number_if(json, "width", shape->width, shape->width);
	put_number_if(json, "height", shape->width, shape->height);
	put_number_if(json, "depth", shape->width, shape->depth);
	put_enum(json, "format", shape->format);
	put_number_if(json, "levels", shape->levels, shape->levels);
	put_number_if(json, "samples", shape->samples, shape->samples);
	put_enum(json, "usage", shape->usage);
	free(description);
	if (!shape->is_immutable) {
		put_word(json, "storage_flags", "null");
		return;
	}
	begin(json, "storage_flags", '[');
	for (unsigned int bit = 0; shape->storage_flags >> bit; bit++)
		if (shape->storage_flags & BIT(bit) && shapes_flag_name(bit))
			put_string(json, NULL, shapes_flag_name(bit));
	end(json, ']');
}

static void put_looks(struct json *json, const struct finding *finding)
{
	const struct looks *looks = &finding->looks;

	begin(json, "shapes", '[');
	for (size_t i = 0; i < looks->shape_count; i++) {
		begin(json, NULL, '{');
		put_shape_members(json, &looks->shapes[i].shape);
		put_number_if(json, "count", finding_is_leak(finding),
			      (int64_t)looks->shapes[i].usage.objects);
		end(json, '}');
	}
	end(json, ']');
	if (begin_if(json, "created_in_frames", looks->first_frame)) {
		put_number(json, "first", looks->first_frame);
		put_number(json, "last", looks->last_frame);
		end(json, '}');
	}
}

static void put_holders(struct json *json, const struct peak_site *sites,
			size_t count)
{
	begin(json, "holders", '[');
	for (size_t i = 0; i < count; i++) {
		const struct peak_site *site = &sites[i];

		begin(json, NULL, '{');
		put_number(json, "bytes", site->usage.bytes);
		put_number(json, "buffers",
			   site->object == KIND_BUFFER ? site->usage.objects :
							 0);
		put_string(json, "object", kinds[site->object].noun);
		put_number(json, "count", site->usage.objects);
		put_string(json, "label", site->label);
		if (begin_if(json, "shape", shape_is_known(&site->shape))) {
			put_shape_members(json, &site->shape);
			end(json, '}');
		}
		put_stack(json, "created", site->created);
		end(json, '}');
	}
	end(json, ']');
}

static void put_budget(struct json *json, const struct finding *finding)
{
	const struct budget_details *budget = &finding->details.budget;

	if (!begin_if(json, "budget", finding_has(finding, DETAILS_BUDGET)))
		return;
	put_number(json, "bytes", budget->limit);
	put_holders(json, budget->sites, budget->site_count);
	end(json, '}');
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

	put_set(json, "held_by", &leak->holders);
	put_kinds(json, "live_as", bad_name->live_as);
	put_string(json, "command", finding->command);
	put_string(json, "access", accesses[access->how]);
	put_number_if(json, "offset", finding_has(finding, DETAILS_ACCESS),
		      access->offset);
	put_number_if(json, "signal", signal, signal);
	put_string(json, "likely_owner", owners[bad_name->owner]);
	put_bool(json, "growing", leak->growing || is_growth);
	if (begin_if(json, "rate", is_growth)) {
		const struct growth_details *growth = &finding->details.growth;

		put_string(json, "per",
			   growth->axis == AXIS_FRAMES ? "frame" : "second");
		begin_value(json, "count");
		fprintf(json->out, "%.9g", growth->objects_rate);
		begin_value(json, "bytes");
		fprintf(json->out, "%.9g", growth->bytes_rate);
		end(json, '}');
	}
	if (begin_if(json, "holds", leak->holds.objects)) {
		put_kinds(json, "objects", leak->held_kinds);
		put_number(json, "count", leak->holds.objects);
		put_number(json, "bytes", leak->holds.bytes);
		end(json, '}');
	}
}

static void put_spans(struct json *json, const struct span_shares *spans)
{
	begin(json, "spans", '[');
	for (size_t i = 0; i < spans->count; i++) {
		begin(json, NULL, '{');
		put_string(json, "name", spans->items[i].name);
		put_number(json, "count", spans->items[i].count);
		put_number(json, "bytes", spans->items[i].bytes);
		end(json, '}');
	}
	end(json, ']');
}

static uint64_t bytes_of(const struct finding *finding)
{
	if (finding_has(finding, DETAILS_BUDGET))
		return finding->details.budget.peak;
	if (finding_is_amount(finding) ||
	    finding_has(finding, DETAILS_REFUSAL) ||
	    finding->kind == FINDING_SUPPRESSION_EXCEEDED)
		return finding_total_bytes(finding);
	return finding->size;
}

static void put_finding(struct json *json, const struct finding *finding)
{
	char *message = wording_message(finding);

	begin(json, NULL, '{');
	put_string(json, "kind", finding_info(finding)->name);
	put_string(json, "object",
		   finding->object == NO_OBJECT ? NULL :
						  kinds[finding->object].noun);
	put_string(json, "message", message);
	put_number(json, "count", finding->count);
	put_number(json, "bytes", bytes_of(finding));
	put_number_if(json, "name", finding->name, (int64_t)finding->name);
	put_set(json, "labels", &finding->labels);
	put_details(json, finding);
	put_budget(json, finding);
	put_difference(
		json,
		finding_details(finding, DETAILS_MESSAGE)->message.difference);
	put_set(json, "processes", &finding->processes);
	put_spans(json, &finding->spans);
	put_looks(json, finding);
	begin(json, "stacks", '{');
	for (int i = 0; i < STACK_ROLES; i++)
		if (finding->stacks[stack_roles[i].role])
			put_stack(json, stack_roles[i].key,
				  finding->stacks[stack_roles[i].role]);
	end(json, '}');
	end(json, '}');
	free(message);
}

static void put_findings(struct json *json, const char *key,
			 const struct finding_list *findings)
{
	begin(json, key, '[');
	for (size_t i = 0; i < findings->count; i++)
		put_finding(json, findings->items[i]);
	end(json, ']');
}

static void put_finding_kinds(struct json *json, const char *key, uint32_t set)
{
	begin(json, key, '[');
	while (set)
		put_string(json, NULL,
			   finding_kinds[finding_kinds_take_first(&set)].name);
	end(json, ']');
}

static void put_unused(struct json *json,
		       const struct suppressions *suppressions)
{
	begin(json, "unused_suppressions", '[');
	for (size_t i = 0; suppressions && i < suppressions->count; i++) {
		const struct suppression *each = &suppressions->items[i];

		if (each->matched)
			continue;
		begin(json, NULL, '{');
		put_string(json, "file", each->file);
		put_number(json, "line", each->line);
		put_string(json, "rule", each->rule.key);
		end(json, '}');
	}
	end(json, ']');
}

/* The members that a rerun has too. */
static void put_run(struct json *json, const struct report *report)
{
	int status = report->end.wait_status;

	put_number_if(json, "exit_code", WIFEXITED(status),
		      WEXITSTATUS(status));
	put_number_if(json, "signal", WIFSIGNALED(status), WTERMSIG(status));
	put_bool(json, "stopped", report->end.stop_ns);
	put_seconds(json, "seconds", report->end.duration_ns);
	put_findings(json, "findings", &report->findings);
	put_findings(json, "warnings", &report->warnings);
	put_findings(json, "probes", &report->probes);
	put_findings(json, "crashes", &report->crashes);
}

static void put_peak(struct json *json, const struct report *report)
{
	const struct process *process = report_peak(report);

	begin(json, "peak", '{');
	put_number(json, "bytes", process ? process->peak_bytes : 0);
	put_number(json, "buffer_bytes",
		   process ? process->kinds[KIND_BUFFER].at_peak.bytes : 0);
	put_number(json, "image_bytes",
		   process ? process_peak_image_bytes(process) : 0);
	put_number(json, "buffers",
		   process ? process->kinds[KIND_BUFFER].at_peak.objects : 0);
	put_seconds(json, "seconds", process ? process->peak_ns : 0);
	put_number_if(json, "pid", process,
		      process ? (int64_t)process->pid : 0);
	put_holders(json, report->peak_sites, report->peak_site_count);
	end(json, '}');
}

static void put_timeline(struct json *json, const char *key,
			 const struct process *process,
			 const struct timeline *timeline)
{
	const struct sample *samples = timeline->samples;

	begin(json, key, '[');
	for (size_t i = 0; i < timeline->count; i++) {
		uint64_t ns = process->first_ns + i * timeline->interval_ns;

		if (i && samples[i].most == samples[i - 1].most &&
		    samples[i].last == samples[i - 1].last)
			continue;
		begin_value(json, NULL);
		fprintf(json->out, "[%.6f, %" PRIu64 ", %" PRIu64 "]",
			(double)ns / 1e9, samples[i].most, samples[i].last);
	}
	end(json, ']');
}

static void put_process(struct json *json, const struct process *process)
{
	begin(json, NULL, '{');
	put_string(json, "program", process->program);
	put_number(json, "pid", process->pid);
	put_words(json, "arguments", process->arguments);
	put_bool(json, "still_running", process->still_running);
	put_number(json, "buffers_created",
		   process->kinds[KIND_BUFFER].created);
	put_number(json, "peak_bytes", process->peak_bytes);
	put_number(json, "frames", process->frames);
	put_timeline(json, "timeline", process, &process->memory);
	put_timeline(json, "image_timeline", process, &process->image_memory);
	begin(json, "objects", '[');
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (!process->kinds[kind].created)
			continue;
		begin(json, NULL, '{');
		put_string(json, "object", kinds[kind].noun);
		put_number(json, "created", process->kinds[kind].created);
		put_number(json, "most", process->kinds[kind].most);
		put_timeline(json, "timeline", process,
			     &process->objects[kind]);
		end(json, '}');
	}
	end(json, ']');
	end(json, '}');
}

static void put_failures(struct json *json, const struct report *report)
{
	const struct failed_allocation *failed = report->failed_allocation;

	if (begin_if(json, "failed_allocation", failed)) {
		put_string(json, "object", kinds[failed->object].noun);
		put_bool(json, "map", failed->is_map);
		put_number(json, "bytes", failed->size);
		put_stack(json, "stack", failed->stack);
		end(json, '}');
	}

	begin(json, "fail_each", '[');
	for (size_t i = 0; i < report->point_count; i++) {
		const struct failure_point *point = &report->points[i];

		begin(json, NULL, '{');
		put_number(json, "allocation", point->ordinal);
		put_string(json, "object", kinds[point->object].noun);
		put_bool(json, "map", point->is_map);
		put_number(json, "bytes", point->size);
		put_string(json, "outcome", outcomes[point->outcome].name);
		put_stack(json, "stack", point->stack);
		put_run(json, point->rerun);
		end(json, '}');
	}
	end(json, ']');
}

static void put_comparison(struct json *json, const struct comparison *sums)
{
	if (!begin_if(json, "poison_each", sums->runs))
		return;
	put_number(json, "runs", sums->runs);
	put_number(json, "stacks", sums->origins);
	put_number(json, "frames", sums->frames);
	put_number(json, "read_backs", sums->read_backs);
	put_number(json, "pixels", sums->pixels);
	put_number(json, "unsteady_pixels", sums->unsteady_pixels);
	put_number(json, "missing_outputs", sums->missing_outputs);
	put_bool(json, "unsteady_ending", sums->is_ending_unsteady);
	end(json, '}');
}

static void put_unchecked(struct json *json, const struct report *report)
{
	begin(json, "unchecked", '[');
	for (size_t i = 0; i < report->unchecked_count; i++) {
		const struct unchecked *process = &report->unchecked[i];

		begin(json, NULL, '{');
		put_string(json, "program", process->program);
		put_number(json, "pid", process->pid);
		put_string(json, "cause", unchecked_cause_name(process->cause));
		put_string(json, "message", process->message);
		end(json, '}');
	}
	end(json, ']');
}

void report_write_json(const struct report *report, FILE *out)
{
	struct json json = { .out = out };

	begin(&json, NULL, '{');
	put_number(&json, "version", REPORT_VERSION);
	put_string(&json, "gemgl", GEMGL_VERSION);
	put_words(&json, "command", report->argv);
	put_bool(&json, "complete", !report->incomplete);
	put_unchecked(&json, report);
	put_set(&json, "notes", &report->notes);
	put_number(&json, "allocations", report->allocations);
	put_number(&json, "suppressed", report->suppressed);
	put_unused(&json, report->criteria.suppressions);
	put_number(&json, "ignored_leaks", report->ignored_leaks);
	put_kinds(&json, "checked", report->criteria.settings.kinds);
	put_finding_kinds(&json, "warnings_checked",
			  report->criteria.settings.warnings);
	put_finding_kinds(&json, "strict", report->criteria.strict);
	put_bool(&json, "growth_judged", report->growth_judged);
	put_run(&json, report);
	put_failures(&json, report);
	put_comparison(&json, &report->comparison);
	put_peak(&json, report);
	begin(&json, "processes", '[');
	for (size_t i = 0; i < report->process_count; i++)
		put_process(&json, &report->processes[i]);
	end(&json, ']');
	end(&json, '}');
	fputc('\n', out);
}
