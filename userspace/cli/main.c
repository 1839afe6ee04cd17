// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <string.h>

#include "cli/run/run.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/tools/tools.h"

static const struct command {
	const char *name;
	int (*main)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "check", run_main,
	  "Find a program's leaks, growth and misuse of GL objects" },
	{ "run", run_main,
	  "Run a program on gemgl, capped or checked as you ask" },
	{ "screenshot", screenshot_main,
	  "Save what the display shows as a PNG" },
	{ "display", display_main,
	  "List the display's outputs, or plug one in or out" },
	{ "info", info_main, "Say which device would be used, and its limits" },
	{ "top", top_main, "Show the running programs' memory and objects" },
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
		fprintf(out, "  %-12s%s\n", commands[i].name,
			commands[i].summary);
	fputs("\n"
	      "Options:\n"
	      "  -h, --help  Show this help; after a command, that command's\n"
	      "  --version   Show the version\n",
	      out);
}

static int dispatch(int argc, char **argv)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			return commands[i].main(argc, argv);
	usage_error(NULL, "unknown %s '%s'",
		    argv[0][0] == '-' ? "option" : "command", argv[0]);
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		print_help(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("gemgl " GEMGL_VERSION);
		return 0;
	}
	if (!strcmp(argv[1], "help") && argc > 2)
		return dispatch(2, (char *[]){ argv[2], "--help", NULL });
	if (!strcmp(argv[1], "help") || !strcmp(argv[1], "--help") ||
	    !strcmp(argv[1], "-h")) {
		print_help(stdout);
		return 0;
	}
	return dispatch(argc - 1, argv + 1);
}
