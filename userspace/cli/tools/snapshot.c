// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "cli/run/options.h"
#include "cli/snapshot/survey.h"
#include "cli/support/arguments.h"
#include "cli/support/replace.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "cli/tools/tools.h"

static const struct command_option options[] = {
	{ .name = "debuginfod",
	  .value = "LIMIT",
	  .take = options_limit_debuginfod,
	  .help = "Seconds to spend fetching symbols (10), or `off`." },
	{},
};

static pid_t parse_pid(const char *text)
{
	unsigned long number = strtoul(text, NULL, 10);

	if (text[strspn(text, "0123456789")] || !number || number > INT_MAX)
		usage_error("'%s' is no process ID", text);
	return (pid_t)number;
}

static void render(FILE *out, void *census)
{
	census_write_json(census, out);
}

static bool save(struct census *census, const char *path)
{
	if (strcmp(path, "-") != 0)
		return replace_file(path, render, census);
	render(stdout, census);
	return !fflush(stdout) && !ferror(stdout);
}

static void tell(const struct census *census)
{
	struct usage total = census_total(census);

	for (size_t i = 0; i < census->notes.count; i++)
		say("note: %s", census->notes.items[i]);
	if (!census->process_count)
		say("nothing is alive: no use of GL has been seen");
	else
		say("%" PRIu64
		    " object%s alive, %s, from %zu stack%s in %zu process%s",
		    total.objects, plural(total.objects),
		    text_size(total.bytes).text, census->population_count,
		    plural(census->population_count), census->process_count,
		    census->process_count == 1 ? "" : "es");
}

static int snapshot_main(char **operands)
{
	struct census census = {};
	const char *path;
	char *problem;
	pid_t pid;

	if (!operands[0] || !operands[1])
		usage_error("name a process ID and the JSON file to write");
	arguments_refuse(operands + 2);
	pid = parse_pid(operands[0]);
	path = operands[1];
	if (strcmp(path, "-") != 0 && !replace_is_possible(path))
		die(EXIT_USAGE, "cannot write %s: %m", path);

	problem = survey(pid, &census);
	if (problem)
		die(EXIT_FAILURE, "%s", problem);
	if (!save(&census, path))
		die(EXIT_FAILURE, "cannot write %s: %m", path);
	tell(&census);
	census_clear(&census);
	symbols_clear();
	return 0;
}

const struct command snapshot_command = {
	.name = "snapshot",
	.summary = "Save what a checked program has alive now",
	.usage = "gemgl snapshot [options] PID FILE.json",
	.description =
		"Saves the objects that a running program has, by the stack that created them,\n"
		"without stopping it. PID is that of 'gemgl check', or of a process that it\n"
		"checks, and its descendants count too. 'gemgl diff' compares two snapshots.\n"
		"With - for FILE.json, the snapshot goes to standard output.\n",
	.options = options,
	.options_anywhere = true,
	.main = snapshot_main,
};
