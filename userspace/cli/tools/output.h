/* SPDX-License-Identifier: MIT */
/* What `gemgl display` and `gemgl screenshot` share. Failures end the command. */
#ifndef GEMGL_CLI_TOOLS_OUTPUT_H
#define GEMGL_CLI_TOOLS_OUTPUT_H

#include <glob.h>
#include <stdint.h>

#include "device/nodes.h"

void output_select_device(const char *device);

#define OUTPUT_DEVICE_OPTION                                                                                           \
	{                                                                                                              \
		.name = "device", .value = "DEVICE",                                                                   \
		.take = output_select_device,                                                                          \
		.help = "Use the display of `kernel:N`, or of the device that has this path.",                         \
		.details =                                                                                             \
			"The default is the device that `GEMGL_DEVICE` names in one of those ways, or else the first." \
	}

struct output {
	int device;
	uint32_t index; /* In that device. */
};

/* The number of the device that was selected, or else of the first. */
int output_find_device(void);
/* @text is a connector's name, or a place in that device's list, from 1. */
struct output output_find(const char *text);
/* A device's connectors in sysfs, by index. The caller frees them. */
glob_t output_folders(int device);
const char *output_name(const char *folder);
/* The render node: opening the primary one could lock a compositor out. */
int output_open_device(struct output output);
/* Explains errno after an ioctl on @output, which was to @what. */
_Noreturn void output_fail(struct output output, const char *what);
_Noreturn void output_fail_no_display(void);

#endif
