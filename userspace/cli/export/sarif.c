// SPDX-License-Identifier: MIT
/* The Static Analysis Results Interchange Format, version 2.1.0. */
#include <inttypes.h>
#include <string.h>

#include "cli/export/export.h"
#include "cli/export/results.h"
#include "cli/report/json_parts.h"
#include "cli/report/shapes.h"
#include "cli/report/wording.h"

#define SCHEMA \
	"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
#define ROOT_ID "SRCROOT"
#define PLAIN_IN_URI \
	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/"
#define SPANS_NAMED 3

struct sarif {
	struct json json;
	const struct report *report;
	struct results results;
};

/* A stack that helps to explain a result. */
struct clue {
	char *caption;
	const struct stack *stack;
};

struct clues {
	struct clue *items;
	size_t count;
};

/*
 * Even plain text has markup: "{0}" is a placeholder, and "[text](target)" a link.
 * Viewers show a backslash where there is no link, so only text with one gets any.
 */
static void put_message(struct json *json, const char *key, const char *text)
{
	bool has_link = strstr(text, "](");
	struct text_buffer escaped;
	FILE *out = buffer_open(&escaped);

	for (; *text; text++) {
		if (strchr("{}", *text))
			fputc(*text, out);
		else if (has_link && strchr("[]\\", *text))
			fputc('\\', out);
		fputc(*text, out);
	}
	json_begin(json, key, '{');
	json_string(json, "text", buffer_close(&escaped));
	json_end(json, '}');
	free(escaped.text);
}

static void put_uri(struct json *json, const char *path)
{
	json_begin_value(json, "uri");
	fputs(*path == '/' ? "\"file://" : "\"", json->out);
	for (; *path; path++)
		fprintf(json->out,
			strchr(PLAIN_IN_URI, *path) ? "%c" : "%%%02X",
			(unsigned char)*path);
	fputc('"', json->out);
}

/* Code with no source line is given by its module and its address in that. */
static void put_physical_location(struct sarif *sarif,
				  const struct frame *frame)
{
	const struct source_root *root = &sarif->results.root;
	bool has_source = frame->file && *frame->file && *frame->file != '<';
	struct frame file = *frame;
	struct json *json = &sarif->json;
	char *relative;

	file.file = has_source ? frame->file : (char *)frame->module;
	if (!file.file)
		return;
	relative = source_root_relative(root, &file);
	json_begin(json, "physicalLocation", '{');
	json_begin(json, "artifactLocation", '{');
	put_uri(json, relative ?: file.file);
	if (relative)
		json_string(json, "uriBaseId", ROOT_ID);
	json_end(json, '}');
	if (has_source && frame->line > 0) {
		json_begin(json, "region", '{');
		json_number(json, "startLine", frame->line);
		json_end(json, '}');
	} else if (!has_source && frame->address) {
		json_begin(json, "address", '{');
		json_number(json, "absoluteAddress", frame->address);
		json_end(json, '}');
	}
	json_end(json, '}');
	free(relative);
}

/* The members of a location. */
static void put_frame(struct sarif *sarif, const struct frame *frame)
{
	struct json *json = &sarif->json;

	put_physical_location(sarif, frame);
	if (!frame->function)
		return;
	json_begin(json, "logicalLocations", '[');
	json_begin(json, NULL, '{');
	json_string(json, "fullyQualifiedName", frame->function);
	json_string(json, "kind", "function");
	json_end(json, '}');
	json_end(json, ']');
}

static bool has_file(const struct frame *frame)
{
	return frame && (frame->module ||
			 (frame->file && *frame->file && *frame->file != '<'));
}

/* GitHub refuses a result that is in no file, so the program stands in. */
static void put_locations(struct sarif *sarif, const struct result *result)
{
	const struct frame *place =
		source_root_place(&sarif->results.root, result->stack);
	struct frame program = { .module = sarif->report->argv[0],
				 .function = place ? place->function : NULL };

	json_begin(&sarif->json, "locations", '[');
	json_begin(&sarif->json, NULL, '{');
	put_frame(sarif, has_file(place) ? place : &program);
	json_end(&sarif->json, '}');
	json_end(&sarif->json, ']');
}

static void add_clue(struct clues *clues, char *caption,
		     const struct stack *stack)
{
	if (stack && stack->essence->depth)
		*ARRAY_ADD(clues->items, clues->count) =
			(struct clue){ caption, stack->essence };
	else
		free(caption);
}

static void add_rerun_clues(struct clues *clues,
			    const struct finding_list *findings)
{
	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = findings->items[i];
		char *message = wording_message(finding);

		add_clue(clues,
			 xasprintf("%zu. %s: %s", clues->count,
				   finding_info(finding)->name, message),
			 finding->stacks[finding_own_role(finding)]);
		free(message);
	}
}

static struct clues clues_of(const struct result *result)
{
	const struct finding *finding = result->finding;
	struct clues clues = {};

	for (int i = 0; finding && i < STACK_ROLES; i++)
		add_clue(&clues,
			 xstrdup(wording_caption(finding, &stack_roles[i])),
			 finding->stacks[stack_roles[i].role]);
	if (!finding) {
		add_clue(&clues, xstrdup("failed at"), result->stack);
		add_rerun_clues(&clues, &result->point->rerun->crashes);
		add_rerun_clues(&clues, &result->point->rerun->findings);
	}
	return clues;
}

static void put_related_location(struct sarif *sarif,
				 const struct result *result,
				 const struct clue *clue, size_t id)
{
	const struct frame *place =
		source_root_place(&sarif->results.root, clue->stack);

	if ((result->stack && clue->stack == result->stack->essence) ||
	    !has_file(place))
		return;
	json_begin(&sarif->json, NULL, '{');
	json_number(&sarif->json, "id", id);
	put_message(&sarif->json, "message", clue->caption);
	put_frame(sarif, place);
	json_end(&sarif->json, '}');
}

static void put_stack(struct sarif *sarif, const struct clue *clue)
{
	struct json *json = &sarif->json;

	json_begin(json, NULL, '{');
	put_message(json, "message", clue->caption);
	json_begin(json, "frames", '[');
	for (size_t i = 0; i < clue->stack->depth; i++) {
		const struct frame *frame = &clue->stack->frames[i];

		json_begin(json, NULL, '{');
		json_begin(json, "location", '{');
		put_frame(sarif, frame);
		json_end(json, '}');
		if (frame->module)
			json_string(json, "module", basename(frame->module));
		json_end(json, '}');
	}
	json_end(json, ']');
	json_end(json, '}');
}

static void put_clues(struct sarif *sarif, const struct result *result)
{
	struct clues clues = clues_of(result);

	json_begin(&sarif->json, "relatedLocations", '[');
	for (size_t i = 0; i < clues.count; i++)
		put_related_location(sarif, result, &clues.items[i], i);
	json_end(&sarif->json, ']');
	json_begin(&sarif->json, "stacks", '[');
	for (size_t i = 0; i < clues.count; i++) {
		put_stack(sarif, &clues.items[i]);
		free(clues.items[i].caption);
	}
	json_end(&sarif->json, ']');
	free(clues.items);
}

/* A pull request shows this and little else, so it has the test and the advice. */
static void put_result_message(struct sarif *sarif, const struct result *result)
{
	const struct finding *finding = result->finding;
	size_t spans = finding ? finding->spans.count : 0;
	char *objects = finding ? shapes_describe_objects(finding) : NULL;
	char *advice = result_advice(result);
	struct text_buffer text;
	FILE *out = buffer_open(&text);

	fputs(result->message, out);
	if (objects)
		fprintf(out, "; %s", objects);
	for (size_t i = 0; i < MIN(spans, SPANS_NAMED); i++)
		fprintf(out, "%s%s", i ? ", " : "; during ",
			finding->spans.items[i].name);
	fputs(spans > SPANS_NAMED ? " and more." : ".", out);
	if (advice)
		fprintf(out, " %s", advice);
	put_message(&sarif->json, "message", buffer_close(&text));
	free(text.text);
	free(objects);
	free(advice);
}

static void put_suppressions(struct json *json,
			     const struct suppression *suppression)
{
	json_begin(json, "suppressions", '[');
	if (suppression) {
		char *line = xasprintf("%s:%zu: %s", suppression->file,
				       suppression->line,
				       suppression->rule.key);

		json_begin(json, NULL, '{');
		json_string(json, "kind", "external");
		json_string(json, "justification", line);
		json_end(json, '}');
		free(line);
	}
	json_end(json, ']');
}

static void put_properties(struct json *json, const struct finding *finding)
{
	json_begin(json, "properties", '{');
	if (finding->object != NO_OBJECT)
		json_string(json, "object", kinds[finding->object].noun);
	json_number(json, "count", finding->count);
	if (json_finding_has_total(finding))
		json_number(json, "bytes", json_finding_bytes(finding));
	json_set(json, "labels", &finding->labels);
	json_spans(json, &finding->spans);
	json_set(json, "processes", &finding->processes);
	json_end(json, '}');
}

static const char *level_of(const struct result *result)
{
	if (result->suppression)
		return "note";
	return result->fails ? "error" : "warning";
}

static void put_result(struct sarif *sarif, const struct result *result)
{
	struct json *json = &sarif->json;

	json_begin(json, NULL, '{');
	json_string(json, "ruleId", result->rule);
	json_number(json, "ruleIndex",
		    result->finding ? result->finding->kind : FINDING_KINDS);
	json_string(json, "level", level_of(result));
	put_result_message(sarif, result);
	put_locations(sarif, result);
	json_begin(json, "partialFingerprints", '{');
	json_string(json, "gemglStack/v1", result->fingerprint.text);
	json_end(json, '}');
	if (sarif->report->criteria.is_verbose)
		put_suppressions(json, result->suppression);
	put_clues(sarif, result);
	if (result->finding)
		put_properties(json, result->finding);
	json_end(json, '}');
}

static void put_rule(struct json *json, const char *name, bool warns,
		     const char *advice)
{
	char *title = xasprintf("OpenGL: %s", name);

	json_begin(json, NULL, '{');
	json_string(json, "id", name);
	put_message(json, "shortDescription", title);
	put_message(json, "fullDescription", advice);
	put_message(json, "help", advice);
	json_begin(json, "defaultConfiguration", '{');
	json_string(json, "level", warns ? "warning" : "error");
	json_end(json, '}');
	json_end(json, '}');
	free(title);
}

static void put_tool(struct json *json)
{
	json_begin(json, "tool", '{');
	json_begin(json, "driver", '{');
	json_string(json, "name", "gemgl");
	json_string(json, "version", GEMGL_VERSION);
	json_begin(json, "rules", '[');
	for (enum finding_kind kind = 0; kind < FINDING_KINDS; kind++)
		put_rule(json, finding_kinds[kind].name,
			 finding_kinds[kind].severity == SEVERITY_WARNING,
			 finding_kinds[kind].advice);
	put_rule(json, RULE_FAIL_EACH, false,
		 finding_kinds[FINDING_CRASH].advice);
	json_end(json, ']');
	json_end(json, '}');
	json_end(json, '}');
}

static void put_notification(struct json *json, const struct notice *notice)
{
	static const char *const levels[] = { [NOTICE_NOTE] = "note",
					      [NOTICE_GAP] = "warning",
					      [NOTICE_PROGRAM_FAILED] =
						      "warning",
					      [NOTICE_CHECK_FAILED] = "error" };

	json_begin(json, NULL, '{');
	json_begin(json, "descriptor", '{');
	json_string(json, "id", notice->topic);
	json_end(json, '}');
	json_string(json, "level", levels[notice->weight]);
	put_message(json, "message", notice->text);
	json_end(json, '}');
}

static void put_invocation(struct sarif *sarif)
{
	uint64_t suppressed = sarif->report->suppressed;
	struct json *json = &sarif->json;
	bool is_successful = true;

	json_begin(json, "invocations", '[');
	json_begin(json, NULL, '{');
	json_begin(json, "toolExecutionNotifications", '[');
	for (size_t i = 0; i < sarif->results.notice_count; i++) {
		put_notification(json, &sarif->results.notices[i]);
		is_successful &= sarif->results.notices[i].weight !=
				 NOTICE_CHECK_FAILED;
	}
	if (suppressed) {
		char *text = xasprintf("%" PRIu64 " suppressed", suppressed);

		put_notification(json, &(struct notice){ NOTICE_NOTE,
							 "suppressed", text });
		free(text);
	}
	json_end(json, ']');
	json_bool(json, "executionSuccessful", is_successful);
	json_end(json, '}');
	json_end(json, ']');
}

static void put_run(struct sarif *sarif)
{
	struct json *json = &sarif->json;

	json_begin(json, NULL, '{');
	put_tool(json);
	put_invocation(sarif);
	json_begin(json, "originalUriBaseIds", '{');
	json_begin(json, ROOT_ID, '{');
	put_uri(json, sarif->results.root.path);
	json_end(json, '}');
	json_end(json, '}');
	json_begin(json, "results", '[');
	/* GitHub would open an alert for a result that is marked as suppressed. */
	for (size_t i = 0; i < sarif->results.count; i++)
		if (!sarif->results.items[i].suppression ||
		    sarif->report->criteria.is_verbose)
			put_result(sarif, &sarif->results.items[i]);
	json_end(json, ']');
	json_end(json, '}');
}

void export_sarif(const struct report *report, FILE *out)
{
	struct sarif sarif = { { .out = out }, report, results_of(report) };

	json_begin(&sarif.json, NULL, '{');
	json_string(&sarif.json, "$schema", SCHEMA);
	json_string(&sarif.json, "version", "2.1.0");
	json_begin(&sarif.json, "runs", '[');
	put_run(&sarif);
	json_end(&sarif.json, ']');
	json_end(&sarif.json, '}');
	fputc('\n', out);
	results_clear(&sarif.results);
}
