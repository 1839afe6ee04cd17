// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/launch.h"
#include "cli/support.h"
#include "util/size.h"

static const char help[] =
	"Usage: gemgl run [options] -- PROGRAM [ARGS]\n"
	"\n"
	"Runs an unmodified program and its child processes on gemgl.\n"
	"\n"
	"  --device DEVICE  auto (the default), kernel, embedded or a device path\n"
	"  --vram SIZE      Cap each process's buffer memory: 2M, 256MiB, 1.5g\n"
	"  -h, --help       Show this help\n";

int run_main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "vram", required_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{},
	};
	uint64_t bytes;
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		switch (option) {
		case 'd':
			if (strcmp(optarg, "auto") != 0 &&
			    strcmp(optarg, "kernel") != 0 &&
			    strcmp(optarg, "embedded") != 0 &&
			    !strchr(optarg, '/'))
				usage_error(
					"run",
					"--device takes auto, kernel, embedded or a device path, not '%s'",
					optarg);
			launch_set("GEMGL_DEVICE", optarg);
			break;
		case 'v':
			if (!size_parse(optarg, &bytes))
				usage_error("run", "--vram takes %s, not '%s'",
					    SIZE_FORMS, optarg);
			launch_set("GEMGL_VRAM", optarg);
			break;
		default:
			fputs(help, stdout);
			return 0;
		}
	}
	if (optind == argc)
		usage_error("run", "no program to run");

	launch_select_gemgl();
	execvp(argv[optind], argv + optind);
	return launch_explain(argv[optind], errno);
}
