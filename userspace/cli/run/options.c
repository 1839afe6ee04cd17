// SPDX-License-Identifier: MIT
#include "cli/run/options.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/report/write.h"
#include "cli/run/launch.h"
#include "cli/support/status.h"
#include "cli/symbols/fetch.h"
#include "util/size.h"

#define MAX_JOBS 1024

static const char run_help[] =
	"Usage: gemgl run [options] -- PROGRAM [ARGS]\n"
	"\n"
	"Runs an unmodified program and its child processes on gemgl, and passes on\n"
	"its exit status and signals. Without --objects, only buffers are counted,\n"
	"capped and checked; 'gemgl check' looks at everything.\n";

static const char check_help[] =
	"Usage: gemgl check [options] -- PROGRAM [ARGS]\n"
	"\n"
	"Finds leaks, growth and misuse of GL objects in an unmodified program and its\n"
	"child processes. It is 'gemgl run --check --objects all --error-exitcode 1'.\n";

static const char options_help[] =
	"\n"
	"  --device DEVICE      auto (the default), kernel, embedded or a device path\n"
	"  --vram SIZE          Cap each process's video memory: 2M, 256MiB, 1.5g\n"
	"  --fail-alloc N       Fail the Nth allocation, counting from 1, with\n"
	"                       GL_OUT_OF_MEMORY\n"
	"  --objects KINDS      What to count, cap and fail, and what a check looks at,\n"
	"                       for growth too: all, or a list such as textures,syncs\n"
	"  --names reuse|fresh  Hand deleted names out again at once, or not\n"
	"  --debuginfod LIMIT   Seconds to spend fetching symbols from DEBUGINFOD_URLS\n"
	"                       (default: 10), or off\n"
	"  --check              Report leaks and misuse when the program ends\n"
	"  -h, --help           Show this help\n"
	"\n"
	"These imply --check:\n"
	"  --for SECONDS        End the program then; judge growth and misuse, not leaks\n"
	"  --leaks WHICH        Which leaks count: all (the default), growing or none\n"
	"  --verbose            Show every finding and frame\n"
	"  --error-exitcode N   Exit with N if there is any finding; 0 for never\n"
	"  --suppressions FILE  Silence the findings that match a line of FILE, such\n"
	"                       as leak:load_mesh; may be repeated\n"
	"  --write-suppressions FILE\n"
	"                       Write a line to FILE for each finding\n"
	"  --report FILE        Also write FILE.json or FILE.html; may be repeated\n"
	"  --fail-each          Rerun once for each allocation stack, failing it, and\n"
	"                       tabulate which made the program crash, hang or leak\n"
	"  --jobs N             With --fail-each, how many reruns at once (default: 1)\n"
	"  --timeout SECONDS    With --fail-each, when a run counts as hung (default:\n"
	"                       10 plus five times the first run)\n"
	"\n"
	"Build the program with -g to get source lines.\n";

static const struct option known[] = {
	{ "check", no_argument, NULL, 'c' },
	{ "debuginfod", required_argument, NULL, 'g' },
	{ "device", required_argument, NULL, 'd' },
	{ "error-exitcode", required_argument, NULL, 'x' },
	{ "fail-alloc", required_argument, NULL, 'n' },
	{ "fail-each", no_argument, NULL, 'e' },
	{ "for", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "jobs", required_argument, NULL, 'j' },
	{ "leaks", required_argument, NULL, 'l' },
	{ "names", required_argument, NULL, 'N' },
	{ "objects", required_argument, NULL, 'o' },
	{ "report", required_argument, NULL, 'r' },
	{ "suppressions", required_argument, NULL, 's' },
	{ "timeout", required_argument, NULL, 't' },
	{ "verbose", no_argument, NULL, 'V' },
	{ "vram", required_argument, NULL, 'v' },
	{ "write-suppressions", required_argument, NULL, 'w' },
	/* Abbreviations that later options would make ambiguous. */
	{ "d", required_argument, NULL, 'd' },
	{ "de", required_argument, NULL, 'd' },
	{ "v", required_argument, NULL, 'v' },
	{},
};

static const char *command;

/* Find out now, not after a long run, and leave an old file whole. */
static void require_writable(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);

	if (fd >= 0)
		unlink(path);
	else if (errno == EEXIST)
		fd = open(path, O_WRONLY | O_CREAT | O_NONBLOCK, 0666);
	if (fd >= 0)
		close(fd);
	else if (errno != ENXIO) /* A pipe whose reader comes later. */
		die(EXIT_USAGE, "cannot write %s: %m", path);
}

static void add_report_file(struct run_options *options, const char *path)
{
	struct report_file *file =
		ARRAY_ADD(options->files, options->file_count);
	const char *suffix = strrchr(path, '.');

	file->path = path;
	if (suffix && !strcasecmp(suffix, ".json"))
		file->write = report_write_json;
	else if (suffix &&
		 (!strcasecmp(suffix, ".html") || !strcasecmp(suffix, ".htm")))
		file->write = report_write_html;
	else
		usage_error(
			command,
			"--report takes a name that ends in .json or .html, not '%s'",
			path);
	require_writable(path);
}

static void select_objects(struct criteria *criteria, const char *list)
{
	if (!kinds_parse(list, &criteria->kinds))
		usage_error(command, "--objects cannot be '%s': give %s", list,
			    KINDS_FORMS);
	criteria->wide = criteria->growth = true;
	launch_set("GEMGL_OBJECTS", list);
}

static enum leaks parse_leaks(const char *word)
{
	static const char *const words[] = { [LEAKS_ALL] = "all",
					     [LEAKS_GROWING] = "growing",
					     [LEAKS_NONE] = "none" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcmp(word, words[i]))
			return i;
	usage_error(command, "--leaks takes all, growing or none, not '%s'",
		    word);
}

/* False if it is not one of those that need no checking. */
static bool apply_plain_option(struct run_options *options, int option)
{
	uint64_t bytes;

	switch (option) {
	case 'd':
		launch_select_device(command, optarg);
		return true;
	case 'v':
		if (!size_parse(optarg, &bytes))
			usage_error(command, "--vram cannot be '%s': give %s",
				    optarg, SIZE_FORMS);
		launch_set("GEMGL_VRAM", optarg);
		return true;
	case 'n':
		options->how.settings.fail_ordinal =
			option_integer(command, "--fail-alloc", 1, UINT64_MAX);
		return true;
	case 'o':
		select_objects(&options->criteria, optarg);
		return true;
	case 'N':
		if (strcmp(optarg, "reuse") != 0 &&
		    strcmp(optarg, "fresh") != 0)
			usage_error(command,
				    "--names takes reuse or fresh, not '%s'",
				    optarg);
		launch_set("GEMGL_NAMES", optarg);
		return true;
	case 'g':
		if (!strcmp(optarg, "off") || !strcmp(optarg, "0"))
			fetch_set_limit(0);
		else
			fetch_set_limit(
				option_seconds(command, "--debuginfod"));
		return true;
	case 'h':
		printf("%s%s",
		       strcmp(command, "run") == 0 ? run_help : check_help,
		       options_help);
		exit(0);
	default:
		return false;
	}
}

static void apply_checking_option(struct run_options *options, int option)
{
	options->how.settings.check = true;
	switch (option) {
	case 'f':
		options->how.duration = option_seconds(command, "--for");
		options->criteria.growth = true;
		break;
	case 'l':
		options->criteria.leaks = parse_leaks(optarg);
		options->criteria.growth |= options->criteria.leaks ==
					    LEAKS_GROWING;
		break;
	case 'V':
		options->verbose = true;
		break;
	case 'x':
		options->error_exitcode = (int)option_integer(
			command, "--error-exitcode", 0, 255);
		break;
	case 's':
		suppressions_load(&options->suppressions, optarg);
		break;
	case 'w':
		require_writable(optarg);
		options->new_suppressions = optarg;
		break;
	case 'r':
		add_report_file(options, optarg);
		break;
	case 'e':
		options->fail_each = true;
		break;
	case 'j':
		options->jobs = option_integer(command, "--jobs", 1, MAX_JOBS);
		break;
	case 't':
		options->how.timeout = option_seconds(command, "--timeout");
		break;
	default:
		break;
	}
}

void options_parse(struct run_options *options, int argc, char **argv)
{
	int option;

	command = argv[0];
	options->criteria.kinds = BIT(KIND_BUFFER);
	options->criteria.suppressions = &options->suppressions;
	if (!strcmp(command, "check")) {
		options->how.settings.check = true;
		options->error_exitcode = 1;
		select_objects(&options->criteria, "all");
	}
	while ((option = next_option(argc, argv, known)) != -1)
		if (!apply_plain_option(options, option))
			apply_checking_option(options, option);

	if (optind == argc)
		usage_error(command, "no program to run");
	if (options->fail_each && options->how.settings.fail_ordinal)
		usage_error(command,
			    "use --fail-each or --fail-alloc, not both");
	if (options->how.timeout && !options->fail_each)
		usage_error(
			command,
			"--timeout only goes with --fail-each; --for ends a program that runs on");
	if (options->jobs && !options->fail_each)
		usage_error(command, "--jobs only goes with --fail-each");
	options->jobs = MAX(options->jobs, 1);
	options->program = argv + optind;
}
