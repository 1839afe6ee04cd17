// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli/support/support.h"
#include "cli/tools/output.h"

#define NAME_PREFIX "Virtual-"

static const char *selected_device;

void output_select_device(const char *device)
{
	if (!strcmp(device, "embedded"))
		usage_error("the embedded device has no display");
	if (strcmp(device, "auto") != 0 && strcmp(device, "kernel") != 0 &&
	    device_number_parse(device) < 0 && !strchr(device, '/'))
		usage_error("--device takes kernel, " DEVICE_NUMBER_FORMS
			    " or a device path, not '%s'",
			    device);
	selected_device = device;
}

/* Returns -1 if any will do. */
static int wanted_device(void)
{
	const char *device = selected_device ?: getenv("GEMGL_DEVICE");
	int number;

	if (!device)
		return -1;
	if (!strchr(device, '/'))
		return device_number_parse(device);

	number = node_device_number(device);
	if (number < 0 && access(device, F_OK))
		die(EXIT_FAILURE, "cannot find %s: %s", device,
		    strerror(errno));
	if (number < 0)
		die(EXIT_FAILURE, "%s is not a gemgl device", device);
	return number;
}

int output_find_device(void)
{
	int wanted = wanted_device();
	struct node node;

	for (int number = 0; number < MAX_KERNEL_DEVICES; number++)
		if ((wanted < 0 || number == wanted) &&
		    node_find(number, NODE_RENDER, &node))
			return number;
	if (wanted >= 0)
		die(EXIT_FAILURE, NODE_MISSING_DEVICE, wanted, wanted + 1);
	die(EXIT_FAILURE,
	    "the gemgl kernel module is not loaded; load it with \"sudo modprobe gemgl display=1\"");
}

static int by_number(const void *left, const void *right)
{
	return strverscmp(*(char *const *)left, *(char *const *)right);
}

glob_t output_folders(int device)
{
	glob_t folders = {};
	struct node card;
	char *pattern;

	if (!node_find(device, NODE_PRIMARY, &card))
		return folders;
	pattern = xasprintf("%s/card*-" NAME_PREFIX "*", card.folder);
	if (!glob(pattern, GLOB_NOSORT, NULL, &folders))
		qsort(folders.gl_pathv, folders.gl_pathc, sizeof(char *),
		      by_number);
	free(pattern);
	return folders;
}

const char *output_name(const char *folder)
{
	return strstr(folder, NAME_PREFIX);
}

/* The kernel numbers the connectors of all devices and drivers together. */
static bool find_by_name(const char *name, struct output *output)
{
	bool found = false;

	for (int device = 0; device < MAX_KERNEL_DEVICES; device++) {
		glob_t folders = output_folders(device);

		for (size_t i = 0; i < folders.gl_pathc; i++) {
			if (strcmp(output_name(folders.gl_pathv[i]), name) != 0)
				continue;
			*output = (struct output){ device, i };
			found = true;
		}
		globfree(&folders);
	}
	return found;
}

struct output output_find(const char *text)
{
	bool is_name = !strncmp(text, NAME_PREFIX, strlen(NAME_PREFIX));
	const char *number = is_name ? text + strlen(NAME_PREFIX) : text;
	struct output output;

	if (is_name && find_by_name(text, &output)) {
		if (selected_device && wanted_device() >= 0 &&
		    output.device != wanted_device())
			die(EXIT_FAILURE,
			    "%s is an output of " DEVICE_NUMBER_PREFIX
			    "%d, not of %s",
			    text, output.device, selected_device);
		return output;
	}
	if (number[0] < '1' || number[0] > '4' || number[1])
		usage_error(
			"'%s' is no output; they are 1 to 4, or the names that 'gemgl display list' shows: on one device, Virtual-1 to Virtual-4",
			text);
	output = (struct output){ output_find_device(), number[0] - '1' };
	/* The first device's also go by the names that they have when it is alone. */
	if (is_name && output.device)
		die(EXIT_FAILURE, DEVICE_NUMBER_PREFIX "%d has no %s",
		    output.device, text);
	return output;
}

int output_open_device(struct output output)
{
	struct node node;
	drmVersion *version;
	int fd;

	if (!node_find(output.device, NODE_RENDER, &node))
		die(EXIT_FAILURE, NODE_MISSING_DEVICE, output.device,
		    output.device + 1);
	fd = open(node.path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot open %s: %s%s", node.path,
		    strerror(errno),
		    errno == EACCES ? "; run this as root" : "");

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

void output_fail(struct output output, const char *what)
{
	switch (errno) {
	case EOPNOTSUPP:
		output_fail_no_display();
	case ENOENT:
		die(EXIT_FAILURE,
		    "there is no %s%u; load the module with outputs=%u",
		    output.device ? "output " : NAME_PREFIX, output.index + 1,
		    output.index + 1);
	case EACCES:
		die(EXIT_FAILURE,
		    "cannot %s without CAP_SYS_ADMIN; run this as root", what);
	default:
		die(EXIT_FAILURE, "cannot %s: %s", what, strerror(errno));
	}
}
