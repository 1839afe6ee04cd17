// SPDX-License-Identifier: MIT
#include "cli/run/run.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/report/write.h"
#include "cli/run/fail_each.h"
#include "cli/run/launch.h"
#include "cli/run/supervise.h"
#include "cli/support/status.h"
#include "cli/symbols/fetch.h"
#include "util/size.h"

static const char help[] =
	"Usage: gemgl run [options] -- PROGRAM [ARGS]\n"
	"\n"
	"Runs an unmodified program and its child processes on gemgl, and passes on\n"
	"its exit status and signals.\n"
	"\n"
	"  --device DEVICE      auto (the default), kernel, embedded or a device path\n"
	"  --vram SIZE          Cap each process's buffer memory: 2M, 256MiB, 1.5g\n"
	"  --fail-alloc N       Fail the Nth store allocation, counting from 1, with\n"
	"                       GL_OUT_OF_MEMORY\n"
	"  --check              Report buffer leaks and misuse when the program ends\n"
	"  --debuginfod LIMIT   Seconds to spend fetching symbols from DEBUGINFOD_URLS\n"
	"                       (default: 10), or off\n"
	"  -h, --help           Show this help\n"
	"\n"
	"These imply --check:\n"
	"  --error-exitcode N   Exit with N if there is any finding\n"
	"  --suppressions FILE  Silence the findings that match a line of FILE, such\n"
	"                       as leak:load_mesh; may be repeated\n"
	"  --report FILE        Also write FILE.json or FILE.html; may be repeated\n"
	"  --fail-each          Rerun once for each allocation stack, failing it, and\n"
	"                       tabulate which made the program crash, hang or leak\n"
	"  --timeout SECONDS    With --fail-each, when a run counts as hung (default:\n"
	"                       10 plus five times the first run)\n"
	"\n"
	"Only buffers are counted, capped and checked: not textures or renderbuffers.\n"
	"Build the program with -g to get source lines.\n";

struct report_file {
	const char *path;
	void (*write)(const struct report *report, FILE *out);
};

static struct {
	bool check, fail_each;
	uint64_t fail_alloc;
	double timeout;
	int error_exitcode;
	struct suppressions suppressions;
	struct report_file *files;
	size_t file_count;
} options;

static void cap_vram(const char *size)
{
	uint64_t bytes;

	if (!size_parse(size, &bytes))
		usage_error("run", "--vram cannot be '%s': give %s", size,
			    SIZE_FORMS);
	launch_set("GEMGL_VRAM", size);
}

static void add_report_file(const char *path)
{
	struct report_file *file = ARRAY_ADD(options.files, options.file_count);
	const char *suffix = strrchr(path, '.');
	int fd;

	file->path = path;
	if (suffix && !strcasecmp(suffix, ".json"))
		file->write = report_write_json;
	else if (suffix &&
		 (!strcasecmp(suffix, ".html") || !strcasecmp(suffix, ".htm")))
		file->write = report_write_html;
	else
		usage_error(
			"run",
			"--report takes a name that ends in .json or .html, not '%s'",
			path);

	/* Find out now, not after a long run, and leave an old report whole. */
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);
	if (fd >= 0)
		unlink(path);
	else if (errno == EEXIST)
		fd = open(path, O_WRONLY | O_CREAT | O_NONBLOCK, 0666);
	if (fd >= 0)
		close(fd);
	else if (errno != ENXIO) /* A pipe whose reader comes later. */
		die(EXIT_USAGE, "cannot write %s: %m", path);
}

static bool write_report_file(const struct report_file *file,
			      const struct report *report)
{
	FILE *out = fopen(file->path, "we");

	if (out) {
		bool failed;

		file->write(report, out);
		failed = ferror(out);
		if (!fclose(out) && !failed)
			return true;
	}
	say("cannot write %s: %m", file->path);
	return false;
}

static void apply_option(int option)
{
	switch (option) {
	case 'd':
		launch_select_device("run", optarg);
		return;
	case 'v':
		cap_vram(optarg);
		return;
	case 'n':
		options.fail_alloc =
			option_integer("run", "--fail-alloc", 1, UINT64_MAX);
		return;
	case 'g':
		fetch_set_limit(!strcmp(optarg, "off") || !strcmp(optarg, "0") ?
					0 :
					option_seconds("run", "--debuginfod"));
		return;
	case 'h':
		fputs(help, stdout);
		exit(0);
	case 'x':
		options.error_exitcode =
			(int)option_integer("run", "--error-exitcode", 0, 255);
		break;
	case 's':
		suppressions_load(&options.suppressions, optarg);
		break;
	case 'r':
		add_report_file(optarg);
		break;
	case 'e':
		options.fail_each = true;
		break;
	case 't':
		options.timeout = option_seconds("run", "--timeout");
		break;
	default:
		break;
	}
	options.check = true;
}

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "check", no_argument, NULL, 'c' },
		{ "debuginfod", required_argument, NULL, 'g' },
		{ "device", required_argument, NULL, 'd' },
		{ "error-exitcode", required_argument, NULL, 'x' },
		{ "fail-alloc", required_argument, NULL, 'n' },
		{ "fail-each", no_argument, NULL, 'e' },
		{ "help", no_argument, NULL, 'h' },
		{ "report", required_argument, NULL, 'r' },
		{ "suppressions", required_argument, NULL, 's' },
		{ "timeout", required_argument, NULL, 't' },
		{ "vram", required_argument, NULL, 'v' },
		/* Abbreviations that later options would make ambiguous. */
		{ "d", required_argument, NULL, 'd' },
		{ "de", required_argument, NULL, 'd' },
		{},
	};
	int option;

	while ((option = next_option(argc, argv, known)) != -1)
		apply_option(option);
	if (optind == argc)
		usage_error("run", "no program to run");
	if (options.fail_each && options.fail_alloc)
		usage_error("run", "use --fail-each or --fail-alloc, not both");
	if (options.timeout && !options.fail_each)
		usage_error("run", "--timeout only goes with --fail-each");
}

/* Writes the reports, and gives the wait status to end with. */
static int conclude(const struct report *report)
{
	bool written = true;

	if (options.fail_alloc)
		report_write_failed_allocation(report, options.fail_alloc,
					       stderr);
	if (options.check)
		report_write_text(report, stderr);
	else
		report_write_crashes(report, stderr);
	for (size_t i = 0; i < options.file_count; i++)
		written &= write_report_file(&options.files[i], report);

	if (options.error_exitcode && report_problem_count(report))
		return W_EXITCODE(options.error_exitcode, 0);
	if (options.fail_each && supervise_interruption())
		return W_EXITCODE(0, supervise_interruption());
	/* CI must not take a check that could not be done for a pass. */
	if (!written || report->timed_out ||
	    (options.error_exitcode && report->incomplete))
		return W_EXITCODE(EXIT_GEMGL_FAILED, 0);
	return report->wait_status;
}

int run_main(int argc, char **argv)
{
	struct report report = { .suppressions = &options.suppressions };
	struct supervision how = {};
	int wait_status;

	parse_options(argc, argv);
	report.argv = argv + optind;
	launch_select_gemgl();
	if (!options.check && !options.fail_alloc) {
		execvp(report.argv[0], report.argv);
		return launch_explain(report.argv[0], errno);
	}

	/* Whole lines, so that they do not mix with a straggler's. */
	setvbuf(stderr, NULL, _IOLBF, 0);
	launch_select_checker();
	how.settings.check = options.check;
	how.settings.fail_ordinal = options.fail_alloc;
	if (options.fail_each)
		fail_each(&report, options.timeout);
	else
		supervise(&how, &report);
	wait_status = conclude(&report);
	report_clear(&report);
	supervise_exit_like(wait_status);
}
