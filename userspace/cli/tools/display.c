// SPDX-License-Identifier: MIT
#include <errno.h>
#include <glob.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli/support/arguments.h"
#include "cli/support/support.h"
#include "cli/tools/output.h"
#include "cli/tools/tools.h"
#include "drm/gemgl_drm.h"

/* A base block and 255 extensions. */
#define MAX_EDID ((size_t)256 * 128)

/* The caller frees the text. */
static char *read_attribute(const char *folder, const char *name, size_t *size)
{
	char *path = xasprintf("%s/%s", folder, name);
	char *text = read_file(path, 64, size);

	if (!text)
		die(EXIT_FAILURE, "cannot read %s: %s", path, strerror(errno));
	free(path);
	return text;
}

static const char *attribute_starts(const char *folder, const char *name,
				    const char *start)
{
	size_t size;
	char *text = read_attribute(folder, name, &size);
	bool starts = size && !strncmp(text, start, strlen(start));

	free(text);
	return starts ? "yes" : "no";
}

static int list_outputs(void)
{
	glob_t outputs = output_folders(output_find_device());

	if (!outputs.gl_pathc)
		output_fail_no_display();

	puts("OUTPUT     PLUGGED  ON   EDID  PREFERRED");
	for (size_t i = 0; i < outputs.gl_pathc; i++) {
		const char *folder = outputs.gl_pathv[i];
		size_t size;
		char *modes = read_attribute(folder, "modes", &size);

		modes[strcspn(modes, "\n")] = '\0';
		printf("%-10s %-9s%-5s%-6s%s\n", output_name(folder),
		       attribute_starts(folder, "status", "connected"),
		       attribute_starts(folder, "enabled", "enabled"),
		       attribute_starts(folder, "edid", ""),
		       size ? modes : "-");
		free(modes);
	}

	globfree(&outputs);
	return 0;
}

static _Noreturn void refuse_edid(const char *path)
{
	die(EXIT_FAILURE,
	    "%s is not a valid EDID: it must be binary, with as many blocks of 128 bytes as it declares and a right checksum in each",
	    path);
}

static int plug(struct output output, bool connected, const char *edid_path)
{
	struct drm_gemgl_plug args = {
		.output = output.index,
		.flags = connected ? DRM_GEMGL_PLUG_CONNECTED : 0
	};
	char *edid = NULL;
	size_t size;
	int fd;

	if (edid_path) {
		edid = read_file(edid_path, MAX_EDID + 1, &size);
		if (!edid)
			die(EXIT_FAILURE, "cannot read %s: %s", edid_path,
			    strerror(errno));
		if (!size)
			refuse_edid(edid_path);
		args.edid = (uintptr_t)edid;
		args.edid_size = size;
	}

	fd = output_open_device(output);
	if (drmIoctl(fd, DRM_IOCTL_GEMGL_PLUG, &args)) {
		if (errno == EINVAL && edid_path)
			refuse_edid(edid_path);
		output_fail(output, "plug or unplug an output");
	}
	close(fd);
	free(edid);
	return 0;
}

static const char *edid_file;

static const struct command_option options[] = {
	{ .name = "edid",
	  .value = "FILE",
	  .release = 2,
	  .text = &edid_file,
	  .help = "With `plug`, give the monitor this EDID, in binary.",
	  .details = "Without it, the monitor has the usual modes." },
	OUTPUT_DEVICE_OPTION,
	{},
};

static int display_main(char **operands)
{
	const char *action = operands[0] ? operands[0] : "";
	bool plugs = !strcmp(action, "plug"), lists = !strcmp(action, "list");

	if (!plugs && !lists && strcmp(action, "unplug"))
		usage_error("say list, plug or unplug");
	if (edid_file && !plugs)
		usage_error("--edid goes with plug only");
	if (lists) {
		arguments_refuse(operands + 1);
		return list_outputs();
	}
	if (!operands[1])
		usage_error("name the output, such as Virtual-1");
	arguments_refuse(operands + 2);
	return plug(output_find(operands[1]), plugs, edid_file);
}

const struct command display_command = {
	.name = "display",
	.summary = "List the display's outputs, or plug one in or out",
	.usage = "gemgl display [--device DEVICE] list\n"
		 "gemgl display [--device DEVICE] plug [--edid FILE] OUTPUT\n"
		 "gemgl display [--device DEVICE] unplug OUTPUT",
	.description =
		"Lists the outputs of the kernel device's display, or plugs one in or out and\n"
		"sends a hot-plug event, which needs root. OUTPUT is a name such as Virtual-1,\n"
		"or its place in the list, from 1 to 4. The module must be loaded with display=1,\n"
		"and with outputs=N for more than one.\n",
	.options = options,
	.options_anywhere = true,
	.main = display_main,
};
