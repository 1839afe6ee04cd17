/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_TOOLS_SCREENSHOT_CAPTURE_H
#define GEMGL_CLI_TOOLS_SCREENSHOT_CAPTURE_H

#include <stdint.h>

struct screen {
	uint32_t width;
	uint32_t height;
	/* Three bytes a pixel, rows from the top. The caller frees it. */
	uint8_t *rgb;
};

/* Composes the planes of the primary node @fd, or ends the command. */
struct screen screenshot_capture(int fd);

#endif
