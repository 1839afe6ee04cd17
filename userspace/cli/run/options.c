// SPDX-License-Identifier: MIT
#include "cli/run/options.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/export/export.h"
#include "cli/report/write.h"
#include "cli/run/launch.h"
#include "cli/support/arguments.h"
#include "cli/support/replace.h"
#include "cli/support/status.h"
#include "cli/symbols/fetch.h"
#include "util/fill.h"
#include "util/size.h"

#define MAX_JOBS 1024

static struct run_options options;
static bool poison_was_chosen, warnings_were_chosen;

/* Find out now, not after a long run, and leave an old file whole. */
static void require_writable(const char *path)
{
	if (!replace_is_possible(path))
		die(EXIT_USAGE, "cannot write %s: %m", path);
}

static void add_report_file(const char *path)
{
	static const struct {
		const char *suffix;
		void (*write)(const struct report *report, FILE *out);
		bool lists_suppressed;
	} formats[] = {
		{ ".json", report_write_json, false },
		{ ".html", report_write_html, false },
		{ ".htm", report_write_html, false },
		{ ".sarif", export_sarif, true },
		{ ".xml", export_junit, true },
	};
	const char *suffix = strrchr(path, '.') ?: "";
	size_t i = 0;

	while (strcasecmp(suffix, formats[i].suffix) != 0)
		if (++i == ARRAY_SIZE(formats))
			usage_error(
				"--report takes a name that ends in .json or .html, or for CI in .sarif or .xml, not '%s'",
				path);
	options.criteria.settings.thumbnails |= formats[i].write ==
						report_write_html;
	require_writable(path);
	*ARRAY_ADD(options.files, options.file_count) =
		(struct report_file){ path, formats[i].write };
	options.suppressions.keeps_findings |= formats[i].lists_suppressed;
}

/* A program that was built elsewhere has a root that need not exist here. */
static void set_source_root(const char *folder)
{
	struct stat file;

	if (stat(folder, &file) ? *folder != '/' : !S_ISDIR(file.st_mode))
		usage_error("--source-root: %s is no folder", folder);
	options.criteria.source_root = folder;
}

static void enable_check(const char *unused)
{
	options.how.settings.check = true;
}

static void select_objects(const char *list)
{
	uint32_t set;

	if (!kinds_parse(list, &set))
		usage_error("--objects cannot be '%s': give %s", list,
			    KINDS_FORMS);
	criteria_add_objects(&options.criteria, set);
	launch_set("GEMGL_OBJECTS", list);
}

static void select_leaks(const char *word)
{
	if (!strcmp(word, "all"))
		options.criteria.leaks = LEAKS_ALL;
	else if (!strcmp(word, "growing"))
		options.criteria.leaks = LEAKS_GROWING;
	else if (!strcmp(word, "none"))
		options.criteria.leaks = LEAKS_NONE;
	else
		usage_error("--leaks takes all, growing or none, not '%s'",
			    word);
	options.criteria.settings.growth |= options.criteria.leaks ==
					    LEAKS_GROWING;
}

static uint32_t parse_warnings(const char *option, const char *list)
{
	uint32_t all = finding_kinds_that_warn(), set = 0;
	char *copy = xstrdup(list), *rest = copy;
	enum finding_kind kind;

	for (char *word; (word = strsep(&rest, ","));) {
		word += strspn(word, " ");
		if (!strcasecmp(word, "all"))
			set |= all;
		else if (finding_kind_named(word, &kind) && all & BIT(kind))
			set |= BIT(kind);
		else if (strcasecmp(word, "none") != 0)
			usage_error(
				"--%s: '%s' is no kind of warning; give all, none, or a list with commas of: %s",
				option, word, finding_kinds_list(all));
	}
	free(copy);
	return set;
}

static void select_warnings(const char *list)
{
	options.criteria.settings.warnings = parse_warnings("warnings", list);
	warnings_were_chosen = true;
}

static void make_strict(const char *list)
{
	uint32_t set = parse_warnings("strict", list ?: "all");

	options.criteria.strict |= set;
	options.criteria.is_fully_strict |= set == finding_kinds_that_warn();
	/* As with -Werror=KIND, to name a warning is to ask for it. */
	if (list && !warnings_were_chosen)
		options.criteria.settings.warnings |= set;
}

static void select_names(const char *word)
{
	if (strcmp(word, "reuse") != 0 && strcmp(word, "fresh") != 0)
		usage_error("--names takes reuse or fresh, not '%s'", word);
	launch_set("GEMGL_NAMES", word);
}

static void select_poison(const char *word)
{
	enum fill fill = FILL_MAGENTA;

	if (word && !fill_parse(word, &fill))
		usage_error("--poison takes " FILL_FORMS ", not '%s'", word);
	launch_set("GEMGL_POISON", fill_name(fill));
	poison_was_chosen = fill != FILL_NONE;
}

static void select_limits(const char *word)
{
	if (strcmp(word, "portable") != 0 && strcmp(word, "native") != 0)
		usage_error("--limits takes portable or native, not '%s'",
			    word);
	launch_set("GEMGL_LIMITS", word);
}

static void limit_duration(const char *seconds)
{
	options.how.duration = arguments_seconds("for", seconds);
	options.criteria.settings.growth = true;
}

static uint64_t parse_size(const char *option, const char *size)
{
	uint64_t bytes;

	if (!size_parse(size, &bytes))
		usage_error("--%s cannot be '%s': give %s", option, size,
			    SIZE_FORMS);
	return bytes;
}

static void limit_vram(const char *size)
{
	options.vram = parse_size("vram", size);
	launch_set("GEMGL_VRAM", size);
}

static void set_budget(const char *size)
{
	options.criteria.settings.budget = parse_size("budget", size);
}

static void disable_live(const char *unused)
{
	options.is_live = false;
}

void options_limit_debuginfod(const char *limit)
{
	if (!strcmp(limit, "off") || !strcmp(limit, "0"))
		fetch_set_limit(0);
	else
		fetch_set_limit(arguments_seconds("debuginfod", limit));
}

static void load_suppressions(const char *path)
{
	suppressions_load(&options.suppressions, path);
	options.criteria.settings.keeps_labels =
		options.suppressions.use_labels;
}

static void name_new_suppressions(const char *path)
{
	require_writable(path);
	options.new_suppressions = path;
}

/* After a change here, tools/manual.py brings the manuals up to date. */
const struct command_option run_option_table[] = {
	{ .heading = "Passing and failing" },
	{ .name = "strict",
	  .value = "KINDS",
	  .value_is_optional = true,
	  .implies = "check",
	  .take = make_strict,
	  .help = "Count every warning as a finding, or only these kinds.",
	  .details =
		  "Like `-Werror`, it includes the warnings of later versions. Use it in a new project. "
		  "Without KINDS, it also gives [125](command.md#what-was-not-checked) if a process was not fully checked, or if none used GL." },
	{ .name = "report",
	  .value = "FILE",
	  .implies = "check",
	  .release = 1,
	  .take = add_report_file,
	  .help = "Also write `FILE.html`, `.json`, `.sarif` or `.xml` (JUnit).",
	  .details =
		  "It may be repeated. The [JSON](report.md) is for scripts. "
		  "The HTML is [one page](checking.md#the-html-report) with the findings, their source lines and pictures, who held the peak, and memory over time. "
		  "SARIF and JUnit are [for CI](ci.md). "
		  "In the file's own name, `%p` becomes the process ID of PROGRAM, and `%%p` a plain `%p`." },
	{ .name = "suppressions",
	  .value = "FILE",
	  .implies = "check",
	  .release = 1,
	  .take = load_suppressions,
	  .help = "Silence the findings that match a line of FILE.",
	  .details =
		  "A [line](suppressions.md) gives a kind of finding and a pattern, as in `leak:load_mesh`. The option may be repeated." },
	{ .name = "write-suppressions",
	  .value = "FILE",
	  .implies = "check",
	  .release = 2,
	  .take = name_new_suppressions,
	  .help = "Write a line to FILE for each finding.",
	  .details =
		  "The lines survive a rebuild, and say how much they allow. If `--suppressions` names the same file, its lines are kept." },

	{ .heading = "While the program runs" },
	{ .name = "break",
	  .implies = "check",
	  .flag = &options.criteria.settings.breaks,
	  .help = "Stop in the debugger inside each offending call.",
	  .details =
		  "Make [gdb](checking.md#stopping-in-the-debugger) the program, as in `gemgl check --break -- gdb --args ./game`. "
		  "With no debugger, the process ends there by SIGTRAP." },
	{ .name = "live",
	  .implies = "check",
	  .flag = &options.is_live,
	  .help = "Show misuse and warnings as they happen.",
	  .details =
		  "That is the default on a terminal. The [summary](checking.md#seeing-findings-as-they-happen) still comes at the end." },
	{ .name = "for",
	  .value = "SECONDS",
	  .implies = "check",
	  .release = 2,
	  .take = limit_duration,
	  .help = "End the program then; judge growth and misuse, not leaks.",
	  .details = "It gets SIGTERM, and SIGKILL 3 s later." },

	{ .heading = "Running short of memory" },
	{ .name = "vram",
	  .value = "SIZE",
	  .release = 1,
	  .take = limit_vram,
	  .help = "Cap each process's video memory: `2M`, `256MiB`, `1.5g`.",
	  .details =
		  "Beyond that, allocations give `GL_OUT_OF_MEMORY`. "
		  "The default is `GEMGL_VRAM`, or the device's limit, which it cannot raise." },
	{ .name = "budget",
	  .value = "SIZE",
	  .implies = "check",
	  .take = set_budget,
	  .help = "Refuse nothing, but give a finding for a higher peak.",
	  .details =
		  "Each process is judged alone, and the [finding](findings.md#over-budget) shows who held the peak." },
	{ .name = "fail-each",
	  .implies = "check",
	  .release = 1,
	  .flag = &options.fail_each,
	  .help = "Rerun once for each allocation stack, failing it.",
	  .details =
		  "A table says which made the program crash, hang or leak. "
		  "The output of the [reruns](checking.md#running-short-of-vram) is discarded. Standard input is empty unless it is a file." },

	{ .heading = "Behaving like other GPUs", .is_advanced = true },
	{ .name = "poison",
	  .value = "FILL",
	  .value_is_optional = true,
	  .take = select_poison,
	  .help = "Fill undefined contents with `magenta` (the default), `green` or `none`.",
	  .details =
		  "The program's own tests then [fail as they would on a GPU](portability.md#poisoning-what-is-undefined). "
		  "Without the option, `GEMGL_POISON` decides." },
	{ .name = "poison-each",
	  .implies = "check",
	  .flag = &options.poison_each,
	  .help = "Rerun with different fills, and name each stack whose undefined contents change what the program shows or reads back.",
	  .details =
		  "The HTML report has [both pictures and their difference](portability.md#finding-what-matters)." },
	{ .name = "limits",
	  .value = "WHICH",
	  .take = select_limits,
	  .help = "Report and enforce the `portable` limits on memory, or llvmpipe's `native` ones.",
	  .details =
		  "The [portable limits](portability.md#portable-limits) are the least that the specification guarantees. "
		  "The default is `GEMGL_LIMITS`, or else `native`." },
	{ .name = "names",
	  .value = "reuse|fresh",
	  .release = 2,
	  .take = select_names,
	  .help = "Hand deleted names out again at once, or not.",
	  .details =
		  "Many drivers reuse them, which shows up a stale cache of a name. "
		  "The default is `GEMGL_NAMES`, then Mesa's `force_gl_names_reuse`, then `fresh`." },

	{ .heading = "Choosing what is checked", .is_advanced = true },
	{ .name = "check",
	  .release = 1,
	  .take = enable_check,
	  .help = "Report leaks and misuse when the program ends.",
	  .details = "Build the program with `-g` to get source lines." },
	{ .name = "objects",
	  .value = "KINDS",
	  .release = 2,
	  .take = select_objects,
	  .help = "Count, cap, fail and check these kinds: `all`, or a list such as `textures,syncs`.",
	  .details =
		  "A check looks at these [kinds](objects.md) for growth too, and its summary names what is left out." },
	{ .name = "warnings",
	  .value = "KINDS",
	  .implies = "check",
	  .take = select_warnings,
	  .help = "Look for these warnings: `all`, `none`, or a list such as `refused,growth`.",
	  .details =
		  "A [warning](checking.md#warnings-and---strict) is shown like a finding, but does not change the exit status. "
		  "The default is `all` for `gemgl check`, and `none` for `gemgl run`." },
	{ .name = "leaks",
	  .value = "WHICH",
	  .implies = "check",
	  .release = 2,
	  .take = select_leaks,
	  .help = "Count `all` leaks (the default), `growing` or `none`.",
	  .details =
		  "This helps when you [adopt the checker](checking.md#adopting-it-in-a-project) in a program that leaves its clean-up to the exit." },
	{ .name = "frames-in-flight",
	  .value = "N",
	  .implies = "check",
	  .integer = { &options.criteria.settings.frames_in_flight, 0,
		       MOST_FRAMES_IN_FLIGHT },
	  .help = "Count work from more than N swaps ago as finished.",
	  .details =
		  "The default is 3. This decides whether a ring with no fences is a [race](synchronization.md#when-work-is-finished)." },
	LAUNCH_DEVICE_OPTION,

	{ .heading = "Single failures and reruns", .is_advanced = true },
	{ .name = "fail-alloc",
	  .value = "N",
	  .release = 1,
	  .integer = { &options.how.settings.fail_ordinal, 1, UINT64_MAX },
	  .help = "Fail the Nth allocation with `GL_OUT_OF_MEMORY`.",
	  .details =
		  "[Allocations](checking.md#running-short-of-vram) are counted from 1, over all the processes. "
		  "With `--objects`, images and maps count too." },
	{ .name = "jobs",
	  .value = "N",
	  .implies = "check",
	  .release = 2,
	  .integer = { &options.jobs, 1, MAX_JOBS },
	  .help = "With `--fail-each` or `--poison-each`, do N reruns at once; 1 by default." },
	{ .name = "timeout",
	  .value = "SECONDS",
	  .implies = "check",
	  .release = 1,
	  .seconds = &options.how.timeout,
	  .help = "With `--fail-each` or `--poison-each`, a run counts as hung after this.",
	  .details =
		  "By default the first run has no limit, and a rerun has 10 s plus five times what the first took." },

	{ .heading = "Tuning the verdict and the report", .is_advanced = true },
	{ .name = "error-exitcode",
	  .value = "N",
	  .implies = "check",
	  .release = 1,
	  .integer = { &options.error_exitcode, 0, 255 },
	  .help = "Exit with N if there is any finding; 0 for never.",
	  .details = "That includes a finding that ended the program." },
	{ .name = "allow-no-gl",
	  .implies = "check",
	  .flag = &options.criteria.allows_no_gl,
	  .help = "With `--strict`, pass a run that uses no GL.",
	  .details =
		  "This is for a wrapper round each test of a suite, when only some of them draw." },
	{ .name = "verbose",
	  .implies = "check",
	  .release = 2,
	  .flag = &options.verbose,
	  .help = "Show every finding, frame and probe." },
	{ .name = "no-live",
	  .take = disable_live,
	  .help = "Show nothing until the program has ended." },
	{ .name = "source-root",
	  .value = "FOLDER",
	  .take = set_source_root,
	  .help = "Make the paths in SARIF and JUnit relative to FOLDER.",
	  .details =
		  "The [default](ci.md#the-source-root) is the top of the Git checkout." },
	{ .name = "debuginfod",
	  .value = "LIMIT",
	  .release = 2,
	  .take = options_limit_debuginfod,
	  .help = "Seconds to spend fetching symbols (10), or `off`.",
	  .details =
		  "The limit is for all that is [fetched](checking.md#stacks) from the servers in `DEBUGINFOD_URLS`." },
	{},
};

void options_preset_run(void)
{
	options.criteria = criteria_for_buffers();
	options.criteria.suppressions = &options.suppressions;
	options.is_live = isatty(STDERR_FILENO);
}

void options_preset_check(void)
{
	options_preset_run();
	options.how.settings.check = true;
	options.error_exitcode = 1;
	select_objects("all");
	options.criteria.settings.warnings = finding_kinds_that_warn();
}

struct run_options *options_finish(char **program)
{
	if (!*program)
		usage_error("no program to run");
	if (options.fail_each && options.how.settings.fail_ordinal)
		usage_error("use --fail-each or --fail-alloc, not both");
	if (options.poison_each &&
	    (options.fail_each || options.how.settings.fail_ordinal))
		usage_error(
			"--poison-each does not go with --fail-each or --fail-alloc");
	if (options.poison_each && poison_was_chosen)
		usage_error("use --poison-each or --poison, not both");
	if (options.criteria.settings.breaks && options_rerun(&options))
		usage_error(
			"--break does not go with --fail-each or --poison-each; it does with --fail-alloc and --poison");
	if (options.how.timeout && !options_rerun(&options))
		usage_error(
			"--timeout only goes with --fail-each or --poison-each; --for ends a program that runs on");
	if (options.jobs && !options_rerun(&options))
		usage_error(
			"--jobs only goes with --fail-each or --poison-each");
	options.jobs = MAX(options.jobs, 1);
	options.criteria.is_verbose = options.verbose;
	options.program = program;
	return &options;
}
