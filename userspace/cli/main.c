// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <string.h>

#include "cli/run/run.h"
#include "cli/support/arguments.h"
#include "cli/support/help.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/tools/tools.h"

static const struct command *const commands[] = {
	&check_command,	     &run_command,     &snapshot_command, &diff_command,
	&screenshot_command, &display_command, &info_command,	  &top_command,
};

static void print_help(FILE *out)
{
	fputs("Usage: gemgl COMMAND [options]\n"
	      "\n"
	      "A virtual GPU whose memory can be counted, capped and made to fail.\n"
	      "\n"
	      "Commands:\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %-12s%s\n", commands[i]->name,
			commands[i]->summary);
	fputs("\n"
	      "Options:\n"
	      "  -h, --help  Show this help; after a command, that command's\n"
	      "  --version   Show the version\n",
	      out);
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i]->name))
			return commands[i];
	usage_error("unknown %s '%s'", name[0] == '-' ? "option" : "command",
		    name);
}

int main(int argc, char **argv)
{
	const struct command *command;

	if (argc < 2) {
		print_help(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("gemgl " GEMGL_VERSION);
		return 0;
	}
	/* For tools/manual.py. */
	if (!strcmp(argv[1], "--list-options")) {
		for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
			help_list_options(stdout, commands[i]);
		return 0;
	}
	if (!strcmp(argv[1], "help") && argc > 2) {
		help_write(stdout, find_command(argv[2]), HELP_FULL);
		return 0;
	}
	if (!strcmp(argv[1], "help") || !strcmp(argv[1], "--help") ||
	    !strcmp(argv[1], "-h")) {
		print_help(stdout);
		return 0;
	}
	command = find_command(argv[1]);
	return command->main(arguments_parse(command, argv + 2));
}
