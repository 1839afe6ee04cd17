/* SPDX-License-Identifier: MIT */
/* The command's own exit statuses. */
#ifndef GEMGL_CLI_SUPPORT_STATUS_H
#define GEMGL_CLI_SUPPORT_STATUS_H

enum {
	EXIT_USAGE = 2,
	/* As env(1) and the shells have them. */
	EXIT_GEMGL_FAILED = 125,
	EXIT_CANNOT_EXECUTE = 126,
	EXIT_NOT_FOUND = 127,
};

#endif
