// SPDX-License-Identifier: MIT
#include "cli/diff/compare.h"
#include "cli/support/arguments.h"
#include "cli/support/support.h"
#include "cli/tools/tools.h"

#define MAX_FILE_MIB 2047

static bool is_strict, is_verbose;

static const struct command_option options[] = {
	{ .name = "strict",
	  .flag = &is_strict,
	  .help = "Count warnings too, and exit with 2 if something could not be compared." },
	{ .name = "verbose",
	  .flag = &is_verbose,
	  .help = "Show every frame and label." },
	{},
};

static void load(struct saved *saved, const char *path)
{
	size_t size;
	char *text = read_file(path, MIB(MAX_FILE_MIB), &size), *problem;

	if (!text)
		die(DIFF_TROUBLE, "cannot read %s: %m", path);
	if (size == MIB(MAX_FILE_MIB))
		die(DIFF_TROUBLE, "cannot use %s: it has %d MiB or more", path,
		    MAX_FILE_MIB);
	problem = saved_parse(saved, path, text, size);
	if (problem)
		die(DIFF_TROUBLE, "cannot use %s: %s", path, problem);
}

static int diff_main(char **operands)
{
	const struct terminal terminal = { stdout,
					   terminal_wants_colour(stdout),
					   is_verbose };
	struct saved before, after;
	enum diff_result result;

	if (!operands[0] || !operands[1])
		usage_error("name two snapshots or two reports");
	arguments_refuse(operands + 2);
	load(&before, operands[0]);
	load(&after, operands[1]);
	if (before.is_snapshot != after.is_snapshot)
		die(DIFF_TROUBLE,
		    "%s is a snapshot of what was alive, and %s a report of what was wrong; give two of one sort",
		    operands[after.is_snapshot], operands[before.is_snapshot]);

	result = compare_saved(&before, &after, is_strict, &terminal);
	if (fflush(stdout) || ferror(stdout))
		die(DIFF_TROUBLE, "cannot write the differences: %m");
	saved_clear(&before);
	saved_clear(&after);
	return (int)result;
}

const struct command diff_command = {
	.name = "diff",
	.summary = "Compare two snapshots or two reports",
	.usage = "gemgl diff [options] A.json B.json",
	.description =
		"Lists the stacks that have more or less in B than in A. The two may be from\n"
		"different builds. It exits with 1 if B is worse, 0 if it is not, and 2 if they\n"
		"cannot be compared.\n",
	.options = options,
	.options_anywhere = true,
	.main = diff_main,
};
