// SPDX-License-Identifier: MIT
/* A libFuzzer target for everything that we parse. FUZZ_PARSER picks one. */
#undef NDEBUG
#include <assert.h>
#include <inttypes.h>
#include <locale.h>
#include <string.h>

#include "cli/diff/compare.h"
#include "cli/export/export.h"
#include "cli/judge/judge.h"
#include "cli/report/write.h"
#include "cli/suppress/file.h"
#include "cli/suppress/pattern.h"
#include "cli/suppress/suppress.h"
#include "cli/symbols/perf_map.h"
#include "cli/symbols/symbols.h"
#include "cli/tools/fdinfo.h"
#include "util/size.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void fuzz_size(const char *text, size_t size)
{
	uint64_t bytes = 0, again = 0;
	char plain[32];

	if (!size_parse(text, &bytes)) {
		assert(!bytes);
		return;
	}
	snprintf(plain, sizeof(plain), "%" PRIu64, bytes);
	assert(size_parse(plain, &again) && again == bytes);
}

static void fuzz_fdinfo(const char *text, size_t size)
{
	struct client_usage usage;

	if (fdinfo_parse(text, &usage))
		assert(strstr(text, "gemgl") && strstr(text, "drm-client-id:"));
}

static bool chain_matches(const char *chain, const struct stack *stack)
{
	char *copy = xstrdup(chain);
	size_t at = 0, taken = 1;

	for (char *link = copy, *next; link && taken; link = next) {
		next = strstr(link, PATTERN_LINK);
		if (next) {
			*next = 0;
			next += strlen(PATTERN_LINK);
		}
		taken = pattern_frames_of_link(link, stack, at);
		at += taken;
	}
	free(copy);
	return taken;
}

/* What the index must find, worked out the slow way. */
static bool rule_matches(const struct rule *rule, const struct stack *stack,
			 const char *label)
{
	bool matches = false;

	if ((rule->kind != ANY_KIND && rule->kind != FINDING_LEAK) ||
	    (rule->object != NO_OBJECT && rule->object != KIND_BUFFER))
		return false;
	if (rule->subject == SUBJECT_LABEL)
		return pattern_matches(rule->pattern, label);
	if (rule->subject == SUBJECT_CHAIN)
		return chain_matches(rule->pattern, stack);
	for (size_t i = 0; i < stack->depth; i++)
		matches |=
			pattern_matches_frame(rule->pattern, &stack->frames[i]);
	return matches;
}

/* What is written, after any @earlier lines, must be read back. */
static void check_suppressions(const struct report *report, const char *earlier)
{
	struct suppressions suppressions = {};
	struct text_buffer file;

	report_write_suppressions(report, earlier, buffer_open(&file));
	assert(!suppressions_parse(&suppressions, "file", buffer_close(&file)));
	suppressions_clear(&suppressions);
	free(file.text);
}

static void fuzz_suppressions(const char *data, size_t size)
{
	struct frame frames[] = {
		{ "a::b(int)", "/src/a.cc", 12, 1, "/bin/a", 0x10,
		  LANGUAGE_NATIVE },
		{ .module = "/lib/b.so" },
		{},
	};
	struct stack stack = { frames, ARRAY_SIZE(frames), &stack };
	struct finding finding = { .kind = FINDING_LEAK,
				   .object = KIND_BUFFER,
				   .count = 5,
				   .bytes = 500,
				   .stacks[STACK_CREATED] = &stack };
	struct suppressions suppressions = {};
	const struct report report = { .criteria.suppressions = &suppressions };
	char *text = suppressions_decode(data, size), *problem;
	struct suppression *found;

	if (!text)
		return;
	problem = suppressions_parse(&suppressions, "file", text);
	found = suppressions_match(&suppressions, &finding, "label");
	for (size_t i = 0; i < suppressions.count; i++)
		assert(suppressions.items[i].matched ==
		       rule_matches(&suppressions.items[i].rule, &stack,
				    "label"));
	if (found)
		suppression_charge(&suppressions, found, &finding);
	if (!problem)
		check_suppressions(&report, text);
	suppressions_clear(&suppressions);
	free(problem);
	free(text);
}

/* Whatever was in the ledger, each report is UTF-8 with no control codes. */
static void render(const struct report *report,
		   void (*write)(const struct report *, FILE *))
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	write(report, out);
	fclose(out);
	assert(strlen(text) == size && !strpbrk(text, "\033\r\a\b\x7f"));
	assert(mbstowcs(NULL, text, 0) != (size_t)-1);
	/* The page's own script comes last. */
	assert(write != report_write_html ||
	       strstr(text, "<script") == strstr(text, "</main>") + 7);
	free(text);
}

static void write_text(const struct report *report, FILE *out)
{
	report_write_text(report, &(struct terminal){ .out = out });
	report_write_text(report,
			  &(struct terminal){ .out = out, .verbose = true });
}

static void fuzz_perf_map(const char *text, size_t size)
{
	struct perf_map *map = perf_map_parse(xstrdup(text));
	const char *name = perf_map_find(map, 0x1008);

	assert(!name || (*name && strstr(text, name)));
	perf_map_close(map);
}

static void fuzz_ledger(const char *data, size_t size)
{
	struct report report = {
		.argv = (char *[]){ "program", NULL },
		.criteria.settings.warnings = finding_kinds_that_warn(),
	};

	criteria_add_objects(&report.criteria, KINDS_ALL);
	ledger_open_modules(data, size);
	judge_ledger(&report, data, size, 5000000000, false);
	judge_ledger(&report, data, size, 0, true);
	report_finish(&report);
	check_suppressions(&report, "");
	render(&report, write_text);
	render(&report, report_write_json);
	render(&report, report_write_html);
	render(&report, export_sarif);
	render(&report, export_junit);
	report_clear(&report);
	symbols_clear();
}

static char *copy_with_end(const char *data, size_t size)
{
	return memcpy(xzalloc(size + 1), data, size);
}

/* Two files with a 0 between them. None is worse than itself. */
static void fuzz_diff(const char *data, size_t size)
{
	size_t first = strnlen(data, size), rest = MIN(first + 1, size);
	struct text_buffer text;
	const struct terminal terminal = { .out = buffer_open(&text) };
	struct saved a, b;
	char *problems[] = {
		saved_parse(&a, "a", copy_with_end(data, first), first),
		saved_parse(&b, "b", copy_with_end(data + rest, size - rest),
			    size - rest),
	};

	if (!problems[0])
		assert(compare_saved(&a, &a, true, &terminal) != DIFF_WORSE);
	if (!problems[0] && !problems[1])
		compare_saved(&a, &b, false, &terminal);
	assert(!strpbrk(buffer_close(&text), "\033\r\a\b\x7f"));
	free(text.text);
	free(problems[0]);
	free(problems[1]);
	saved_clear(&a);
	saved_clear(&b);
}

static const struct {
	const char *name;
	void (*fuzz)(const char *data, size_t size);
	bool takes_string;
} parsers[] = {
	{ "size", fuzz_size, true },
	{ "fdinfo", fuzz_fdinfo, true },
	{ "suppressions", fuzz_suppressions, false },
	{ "perf-map", fuzz_perf_map, true },
	{ "ledger", fuzz_ledger, false },
	{ "diff", fuzz_diff, false },
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *name = getenv("FUZZ_PARSER");
	size_t i = 0;
	char *copy;

	while (compare_text(name, parsers[i].name))
		if (++i == ARRAY_SIZE(parsers))
			abort();
	setlocale(LC_CTYPE, "C.UTF-8");
	/* With no byte to spare, so that ASan sees a read past the end. */
	copy = memcpy(xzalloc(size + parsers[i].takes_string), data, size);
	parsers[i].fuzz(copy, size);
	free(copy);
	return 0;
}
