// SPDX-License-Identifier: MIT
/* JUnit's XML, with a test case for each result and each notice. */
#include <string.h>

#include "cli/export/export.h"
#include "cli/export/results.h"
#include "cli/report/wording.h"
#include "cli/report/write.h"

enum state {
	STATE_PASSED,
	STATE_FAILURE,
	STATE_ERROR,
	STATE_SKIPPED,
	STATES,
};

/* It owns its texts but @type, and any of them but @name may be NULL. */
struct test_case {
	enum state state;
	const char *type;
	char *name, *message, *details, *file;
	int line;
};

struct suite {
	struct test_case *cases;
	size_t count;
	size_t in_state[STATES];
};

static void add_case(struct suite *suite, struct test_case test)
{
	*ARRAY_ADD(suite->cases, suite->count) = test;
	suite->in_state[test.state]++;
}

static char *details_of(const struct report *report,
			const struct result *result)
{
	struct text_buffer text;
	struct terminal terminal = { .out = buffer_open(&text),
				     .verbose = report->criteria.is_verbose };
	char *advice = result_advice(result);

	if (result->finding)
		report_write_finding(report, result->finding, &terminal);
	else
		report_write_point(result->point, &terminal);
	if (advice)
		terminal_put_owned(&terminal, STYLE_PLAIN, advice);
	return buffer_close(&text);
}

/*
 * Services tell cases apart by their names, and follow each from run to run. So
 * a name has the fingerprint, and no count or line.
 */
static char *name_of(const struct result *result, const struct frame *place)
{
	const struct finding *finding = result->finding;
	enum kind object = finding ? finding->object : result->point->object;
	struct text_buffer name;
	FILE *out = buffer_open(&name);

	if (!result->fails && !result->suppression)
		fputs("warning: ", out);
	fputs(result->rule, out);
	if (finding && finding->command)
		fprintf(out, ": %s", finding->command);
	else if (object != NO_OBJECT)
		fprintf(out, ": %s", kinds[object].plural);
	if (place && place->function)
		fprintf(out, " in %s", place->function);
	if (finding && finding->spans.count)
		fprintf(out, ", during %s%s", finding->spans.items[0].name,
			finding->spans.count > 1 ? " and more" : "");
	fprintf(out, " [%s]", result->fingerprint.text);
	return buffer_close(&name);
}

static void add_result(struct suite *suite, const struct report *report,
		       const struct source_root *root,
		       const struct result *result)
{
	const struct suppression *suppression = result->suppression;
	const struct frame *place = source_root_place(root, result->stack);
	struct test_case test = {
		.state = result->fails ? STATE_FAILURE : STATE_PASSED,
		.type = result->rule,
		.name = name_of(result, place),
		.details = details_of(report, result),
		.file = place ? source_root_relative(root, place) : NULL,
		.line = place ? place->line : 0,
	};

	if (suppression) {
		test.state = STATE_SKIPPED;
		test.message = xasprintf("suppressed by %s:%zu",
					 suppression->file, suppression->line);
	} else {
		test.message = xstrdup(result->message);
	}
	add_case(suite, test);
}

static void add_notice(struct suite *suite, const struct notice *notice)
{
	bool is_error = notice->weight >= NOTICE_PROGRAM_FAILED;
	struct text_buffer details;

	text_write(buffer_open(&details), TEXT_TERMINAL, notice->text);
	add_case(suite, (struct test_case){
				.state = is_error ? STATE_ERROR : STATE_SKIPPED,
				.type = notice->topic,
				.name = xstrdup(notice->text),
				.message = xstrdup(notice->text),
				.details = buffer_close(&details) });
}

static void put_attribute(FILE *out, const char *name, const char *value)
{
	if (!value)
		return;
	fprintf(out, " %s=\"", name);
	text_write(out, TEXT_HTML, value);
	fputc('"', out);
}

/* Its line ends are ours: those in the program's text have been spelled out. */
static void put_lines(FILE *out, char *text)
{
	for (const char *line; (line = strsep(&text, "\n"));) {
		text_write(out, TEXT_HTML, line);
		fputs(text ? "\n" : "", out);
	}
}

static void put_case(FILE *out, const char *class, struct test_case *test)
{
	const char *element = test->state == STATE_FAILURE ? "failure" :
							     "error";

	fputs("    <testcase", out);
	put_attribute(out, "classname", class);
	put_attribute(out, "name", test->name);
	put_attribute(out, "file", test->file);
	if (test->file && test->line > 0)
		fprintf(out, " line=\"%d\"", test->line);
	fputs(" time=\"0\">\n", out);
	if (test->state == STATE_SKIPPED) {
		fputs("      <skipped", out);
		put_attribute(out, "message", test->message);
		fputs("/>\n", out);
	}
	if (test->state == STATE_FAILURE || test->state == STATE_ERROR) {
		fprintf(out, "      <%s", element);
		put_attribute(out, "type", test->type);
		put_attribute(out, "message", test->message);
	} else {
		element = "system-out";
		fprintf(out, "      <%s", element);
	}
	fputc('>', out);
	put_lines(out, test->details);
	fprintf(out, "</%s>\n    </testcase>\n", element);
}

static void put_counts(FILE *out, const struct suite *suite,
		       const struct report *report)
{
	fprintf(out,
		" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
		suite->count, suite->in_state[STATE_FAILURE],
		suite->in_state[STATE_ERROR],
		(double)report->end.duration_ns / 1e9);
}

/* Each run of a test program, with its own arguments, is a class of its own. */
static char *class_of(const struct report *report)
{
	struct text_buffer class;

	fprintf(buffer_open(&class), "gemgl.%s", basename(report->argv[0]));
	for (char **word = report->argv + 1; *word; word++)
		fprintf(class.out, " %s", *word);
	return buffer_close(&class);
}

static struct suite suite_of(const struct report *report)
{
	struct results results = results_of(report);
	struct suite suite = {};

	for (size_t i = 0; i < results.count; i++)
		add_result(&suite, report, &results.root, &results.items[i]);
	for (size_t i = 0; i < results.notice_count; i++)
		add_notice(&suite, &results.notices[i]);
	/* A suite with no case would not show that the check has run. */
	if (report->saw_gl && !suite.in_state[STATE_FAILURE] &&
	    !suite.in_state[STATE_ERROR])
		add_case(
			&suite,
			(struct test_case){
				.name = xstrdup(
					report_unchecked_count(report) ?
						"no findings in what was checked" :
						"no findings") });
	results_clear(&results);
	return suite;
}

void export_junit(const struct report *report, FILE *out)
{
	struct suite suite = suite_of(report);
	char *class = class_of(report);

	fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"gemgl\"",
	      out);
	put_counts(out, &suite, report);
	fputs(">\n  <testsuite", out);
	put_attribute(out, "name", class);
	put_counts(out, &suite, report);
	fprintf(out, " skipped=\"%zu\">\n", suite.in_state[STATE_SKIPPED]);
	for (size_t i = 0; i < suite.count; i++) {
		struct test_case *test = &suite.cases[i];

		put_case(out, class, test);
		free(test->name);
		free(test->message);
		free(test->details);
		free(test->file);
	}
	fputs("  </testsuite>\n</testsuites>\n", out);
	free(suite.cases);
	free(class);
}
