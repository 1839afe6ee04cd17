/* SPDX-License-Identifier: MIT */
/* What it takes to start an unmodified program on gemgl. */
#ifndef GEMGL_CLI_RUN_LAUNCH_H
#define GEMGL_CLI_RUN_LAUNCH_H

#include <stdbool.h>

/*
 * The folder with the vendor files and the checker, found from this
 * executable, or NULL. The caller frees it.
 */
char *launch_find_private_folder(void);

/* These change this process's environment, for the program to inherit. */
void launch_set(const char *variable, const char *value);
void launch_select_device(const char *device);
void launch_select_gemgl(void);
void launch_select_checker(bool beyond_buffers);

/* The row of the commands that take --device. */
#define LAUNCH_DEVICE_OPTION                                                                                                                               \
	{                                                                                                                                                  \
		.name = "device", .value = "DEVICE", .release = 1,                                                                                         \
		.take = launch_select_device,                                                                                                              \
		.help = "Use `auto`, `kernel`, `embedded`, `kernel:N` or a device path.",                                                                  \
		.details =                                                                                                                                 \
			"The default is `GEMGL_DEVICE`, or else `auto`, which is the kernel device if there is one. N counts the module's devices from 0." \
	}

/* Says why execvp() failed with @error, and gives the exit status for it. */
int launch_explain(const char *program, int error);

#endif
