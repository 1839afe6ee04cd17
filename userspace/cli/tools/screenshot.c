// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/tools/screenshot_capture.h"
#include "cli/tools/tools.h"

static const char help[] =
	"Usage: gemgl screenshot FILE.png\n"
	"\n"
	"Saves what the kernel device's display shows, cursor included. The module\n"
	"must be loaded with display=1, and this needs root. With - for FILE.png, the\n"
	"picture goes to standard output.\n"
	"\n"
	"  -h, --help  Show this help\n";

static int open_primary_node(void)
{
	glob_t nodes;
	char *path;
	int fd;

	if (glob("/sys/bus/*/devices/gemgl/drm/card*", 0, NULL, &nodes))
		die(EXIT_FAILURE,
		    "the gemgl kernel module is not loaded; load it with \"sudo modprobe gemgl display=1\"");
	path = xasprintf(DRM_DIR_NAME "%s", strrchr(nodes.gl_pathv[0], '/'));
	globfree(&nodes);

	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot open %s: %s%s", path, strerror(errno),
		    errno == EACCES ? "; run this as root" : "");
	free(path);

	/* The first to open is made master, which would lock a compositor out. */
	drmDropMaster(fd);
	return fd;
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

int screenshot_main(int argc, char **argv)
{
	static const struct option known[] = {
		{ "help", no_argument, NULL, 'h' },
		{},
	};
	struct screen screen;
	int fd;

	if (next_option(argc, argv, known) == 'h')
		return fputs(help, stdout) < 0;
	if (optind == argc)
		usage_error("screenshot", "name the PNG file to write");
	if (optind + 1 < argc)
		usage_error("screenshot", "unexpected argument '%s'",
			    argv[optind + 1]);

	fd = open_primary_node();
	screen = screenshot_capture(fd);
	close(fd);

	write_png(argv[optind], &screen);
	free(screen.rgb);
	return 0;
}
