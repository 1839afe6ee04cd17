// SPDX-License-Identifier: MIT
#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli/support/arguments.h"
#include "cli/support/support.h"
#include "cli/tools/output.h"
#include "cli/tools/tools.h"
#include "drm/gemgl_drm.h"

struct screen {
	uint32_t width;
	uint32_t height;
	/* Three bytes a pixel, rows from the top. */
	uint8_t *rgb;
};

static struct screen capture(struct output output)
{
	struct drm_gemgl_capture args = { .output = output.index };
	int fd = output_open_device(output);
	uint8_t *bytes = xzalloc(1);

	/* The first call gives the size, and the mode may change after it. */
	while (drmIoctl(fd, DRM_IOCTL_GEMGL_CAPTURE, &args)) {
		if (errno == ENODATA)
			die(EXIT_FAILURE, "the display is switched off");
		if (errno == ETIMEDOUT)
			die(EXIT_FAILURE,
			    "the picture took too long to compose; raise /sys/module/gemgl/parameters/compose_ms");
		if (errno != ENOSPC)
			output_fail(output, "read the screen");
		free(bytes);
		args.size = (uint64_t)4 * args.width * args.height;
		bytes = xzalloc(args.size);
		args.pixels = (uintptr_t)bytes;
	}
	close(fd);

	for (size_t i = 0; i < (size_t)args.width * args.height; i++) {
		const uint8_t rgb[] = { bytes[4 * i + 2], bytes[4 * i + 1],
					bytes[4 * i] };

		memcpy(bytes + 3 * i, rgb, sizeof(rgb));
	}
	return (struct screen){ args.width, args.height, bytes };
}

static void write_png(const char *path, const struct screen *screen)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "wbe") : stdout;
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = screen->width,
		.height = screen->height,
		.format = PNG_FORMAT_RGB,
	};

	if (file &&
	    !png_image_write_to_stdio(&image, file, 0, screen->rgb, 0, NULL))
		die(EXIT_FAILURE, "cannot write %s: %s", path,
		    ferror(file) ? strerror(errno) : image.message);
	if (!file || (file == stdout ? fflush(file) : fclose(file)))
		die(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));
}

static const char *chosen_output = "1";

static const struct command_option options[] = {
	{ .name = "output",
	  .value = "OUTPUT",
	  .release = 2,
	  .text = &chosen_output,
	  .help = "Save this output: a name such as `Virtual-2`, or 1 (the default) to 4." },
	OUTPUT_DEVICE_OPTION,
	{},
};

static int screenshot_main(char **operands)
{
	struct screen screen;

	if (!operands[0])
		usage_error("name the PNG file to write");
	arguments_refuse(operands + 1);

	screen = capture(output_find(chosen_output));
	write_png(operands[0], &screen);
	free(screen.rgb);
	return 0;
}

const struct command screenshot_command = {
	.name = "screenshot",
	.summary = "Save what the display shows as a PNG",
	.usage =
		"gemgl screenshot [--device DEVICE] [--output OUTPUT] FILE.png",
	.description =
		"Saves what the kernel device's display shows, with all its planes. The module\n"
		"must be loaded with display=1, and this needs root. With - for FILE.png, the\n"
		"picture goes to standard output.\n",
	.options = options,
	.main = screenshot_main,
};
