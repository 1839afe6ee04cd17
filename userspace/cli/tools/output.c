// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <xf86drm.h>

#include "cli/support/support.h"
#include "cli/tools/output.h"

#define NAME_PREFIX "Virtual-"

uint32_t output_parse(const char *text)
{
	const char *number = text;

	if (!strncmp(text, NAME_PREFIX, strlen(NAME_PREFIX)))
		number += strlen(NAME_PREFIX);
	if (number[0] < '1' || number[0] > '4' || number[1])
		usage_error(
			"'%s' is no output; they are Virtual-1 to Virtual-4, or 1 to 4",
			text);
	return number[0] - '1';
}

char *output_node_folder(const char *prefix)
{
	char *path = xasprintf("/sys/bus/*/devices/gemgl/drm/%s*", prefix);
	glob_t nodes;

	if (glob(path, 0, NULL, &nodes))
		die(EXIT_FAILURE,
		    "the gemgl kernel module is not loaded; load it with \"sudo modprobe gemgl display=1\"");
	free(path);
	path = xstrdup(nodes.gl_pathv[0]);
	globfree(&nodes);
	return path;
}

int output_open_device(void)
{
	char *folder = output_node_folder("renderD");
	char *path = xasprintf(DRM_DIR_NAME "%s", strrchr(folder, '/'));
	int fd = open(path, O_RDWR | O_CLOEXEC);
	drmVersion *version;

	if (fd < 0)
		die(EXIT_FAILURE, "cannot open %s: %s%s", path, strerror(errno),
		    errno == EACCES ? "; run this as root" : "");
	free(path);
	free(folder);

	version = drmGetVersion(fd);
	if (version && version->version_major == 1 &&
	    version->version_minor < 2)
		die(EXIT_FAILURE,
		    "the loaded gemgl module has interface 1.%d and this needs 1.2; load the module that came with this command",
		    version->version_minor);
	drmFreeVersion(version);
	return fd;
}

void output_fail_no_display(void)
{
	die(EXIT_FAILURE,
	    "the device has no display; load the module with display=1");
}

void output_fail(uint32_t output, const char *what)
{
	switch (errno) {
	case EOPNOTSUPP:
		output_fail_no_display();
	case ENOENT:
		die(EXIT_FAILURE,
		    "there is no Virtual-%u; load the module with outputs=%u",
		    output + 1, output + 1);
	case EACCES:
		die(EXIT_FAILURE,
		    "cannot %s without CAP_SYS_ADMIN; run this as root", what);
	default:
		die(EXIT_FAILURE, "cannot %s: %s", what, strerror(errno));
	}
}
