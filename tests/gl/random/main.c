// SPDX-License-Identifier: MIT
/* Runs each script on gemgl and on plain Mesa, and compares the two traces. */
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "script.h"
#include "tap.h"

#define SHOWN_STEPS 12

static const char usage[] =
	"usage: gemgl run -- %s [OPTION]...\n"
	"Compares random buffer calls on gemgl and on plain Mesa, in each API.\n"
	"  --seed N          the first seed (default 4)\n"
	"  --seeds N         how many seeds (default 3)\n"
	"  --steps N         operations in each run (default 10000)\n"
	"  --mesa-may-crash  pass a run that plain Mesa ends after a tenth of them\n"
	"  --verbose         print every step\n";

struct side {
	const char *name;
	FILE *trace;
	pid_t process;
	char *line;
	size_t room;
	long lines;
};

/* Each Mesa that the project tests survives these three seeds. */
static long first_seed = 4, seeds = 3, steps = 10000;
static int verbose, mesa_may_crash;

static void start(struct side *side, long seed, unsigned int api, bool gemgl)
{
	int ends[2];

	CHECK(!pipe(ends));
	side->process = fork();
	CHECK(side->process >= 0);
	if (!side->process) {
		close(ends[0]);
		trace = fdopen(ends[1], "w");
		setvbuf(trace, NULL, _IOLBF, 0);
		if (!gemgl)
			unsetenv("__EGL_VENDOR_LIBRARY_FILENAMES");
		script_run(seed, api, steps, gemgl);
		exit(EXIT_SUCCESS);
	}
	close(ends[1]);
	side->trace = fdopen(ends[0], "r");
}

static const char *next_line(struct side *side)
{
	if (getline(&side->line, &side->room, side->trace) < 0)
		return "(end)\n";
	side->lines++;
	return side->line;
}

static int stop(struct side *side, bool early)
{
	int status;

	if (early)
		kill(side->process, SIGKILL);
	CHECK(waitpid(side->process, &status, 0) == side->process);
	fclose(side->trace);
	free(side->line);
	if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL)
		tap_note("%s: %s", side->name, strsignal(WTERMSIG(status)));
	return status;
}

static bool traces_match(struct side *gemgl, struct side *mesa)
{
	char recent[SHOWN_STEPS][300] = { "" };

	for (long step = 0; step < steps; step++) {
		const char *theirs = next_line(mesa), *ours;

		/* What crashes Mesa may hang the one that draws for gemgl. */
		if (feof(mesa->trace))
			break;
		ours = next_line(gemgl);
		if (strcmp(ours, theirs)) {
			for (long i = step; i < step + SHOWN_STEPS; i++)
				if (!verbose && *recent[i % SHOWN_STEPS])
					tap_note("%s", recent[i % SHOWN_STEPS]);
			printf("# gemgl %s# Mesa  %s", ours, theirs);
			return false;
		}
		if (verbose)
			printf("# %s", ours);
		snprintf(recent[step % SHOWN_STEPS], sizeof(recent[0]), "%.*s",
			 (int)strcspn(ours, "\n"), ours);
	}
	return true;
}

static bool compare(long seed, unsigned int api)
{
	struct side gemgl = { .name = "gemgl" }, mesa = { .name = "Mesa" };
	int ours, theirs;
	bool same;

	start(&gemgl, seed, api, true);
	start(&mesa, seed, api, false);
	same = traces_match(&gemgl, &mesa);
	theirs = stop(&mesa, !same);
	ours = stop(&gemgl, !same || theirs);
	if (same && WIFSIGNALED(theirs)) {
		tap_note("plain Mesa ended after %ld steps", mesa.lines);
		return mesa_may_crash && WTERMSIG(theirs) == SIGSEGV &&
		       mesa.lines > steps / 10;
	}
	return same && !ours && !theirs;
}

static long parse_count(const char *text)
{
	char *end;
	long count = strtol(text, &end, 10);

	if (*end || count < 1) {
		fprintf(stderr, "'%s' is not a positive number\n", text);
		exit(2);
	}
	return count;
}

static void parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "seed", required_argument, NULL, 's' },
		{ "seeds", required_argument, NULL, 'n' },
		{ "steps", required_argument, NULL, 't' },
		{ "mesa-may-crash", no_argument, &mesa_may_crash, 1 },
		{ "verbose", no_argument, &verbose, 1 },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 's') {
			first_seed = parse_count(optarg);
		} else if (option == 'n') {
			seeds = parse_count(optarg);
		} else if (option == 't') {
			steps = parse_count(optarg);
		} else if (option) {
			printf(usage, argv[0]);
			exit(option == 'h' ? EXIT_SUCCESS : 2);
		}
	}
}

int main(int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	parse_options(argc, argv);
	for (long seed = first_seed; seed < first_seed + seeds; seed++)
		for (unsigned int api = COMPAT; api <= ES; api *= 2)
			tap_check(compare(seed, api), "seed %ld, %s, %ld steps",
				  seed, api_name(api), steps);
	return tap_finish();
}
