// SPDX-License-Identifier: MIT
#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/run/launch.h"
#include "cli/support/arguments.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "cli/tools/mesa_version.h"
#include "cli/tools/tools.h"
#include "device/nodes.h"
#include "device/probe.h"

/* Prints @value and frees it. */
static void print_row(const char *name, char *value)
{
	printf("%-15s", name);
	text_write(stdout, TEXT_TERMINAL, value);
	putchar('\n');
	free(value);
}

static void print_size(const char *name, uint64_t bytes)
{
	print_row(name, xasprintf("%s (%" PRIu64 " bytes)",
				  text_size(bytes).text, bytes));
}

static bool describe_device(void)
{
	struct device_probe probe;

	device_probe(&probe);
	if (probe.fd >= 0)
		close(probe.fd);
	if (probe.choice == DEVICE_NONE) {
		print_row("Device:", xasprintf("none: %s", probe.problem));
		return false;
	}
	if (probe.choice == DEVICE_KERNEL)
		print_row("Device:", xasprintf("kernel, %s", probe.path));
	else
		print_row("Device:", xstrdup("embedded"));
	if (*probe.problem)
		print_row("Because:", xstrdup(probe.problem));
	print_size("VRAM:", probe.vram_size);
	print_size("Per process:", probe.limit);
	print_size("Largest store:", MIN(probe.max_object_size, probe.limit));
	print_row("Most handles:", xasprintf("%" PRIu32, probe.max_handles));
	return true;
}

/* Says nothing of the usual single device. */
static void list_devices(void)
{
	struct node primary, render;
	const char *name = "Devices:";
	bool several = false;

	for (int number = 1; number < MAX_KERNEL_DEVICES; number++)
		several |= node_find(number, NODE_RENDER, &render);
	for (int number = 0; several && number < MAX_KERNEL_DEVICES; number++) {
		if (!node_find(number, NODE_PRIMARY, &primary) ||
		    !node_find(number, NODE_RENDER, &render))
			continue;
		print_row(name, xasprintf(DEVICE_NUMBER_PREFIX "%d, %s, %s",
					  number, primary.path, render.path));
		name = "";
	}
}

static bool describe_install(void)
{
	char *folder = launch_find_private_folder();

	print_row(
		"Files:",
		folder ?
			folder :
			xstrdup("missing; install the gemgl library in this command's prefix"));
	return folder;
}

/* A way to GL needs libglvnd's library and Mesa's behind it. */
static bool describe_interface(const char *name, const char *front,
			       const char *mesa, const char *packages)
{
	const char *libraries[] = { front, mesa };

	for (size_t i = 0; i < ARRAY_SIZE(libraries); i++) {
		if (dlopen(libraries[i], RTLD_LAZY))
			continue;
		print_row(name, xasprintf("%s; on Debian, install %s",
					  dlerror(), packages));
		return false;
	}
	print_row(name, xasprintf("%s over %s", front, mesa));
	return true;
}

static void describe_mesa(bool can_ask)
{
	char *version = can_ask ? mesa_version_describe() : NULL;

	print_row("Mesa:",
		  version ? version : xstrdup("unknown; EGL makes no context"));
}

static const struct command_option options[] = {
	LAUNCH_DEVICE_OPTION,
	{},
};

static int info_main(char **operands)
{
	bool usable, installed, has_egl, has_glx;

	arguments_refuse(operands);
	usable = describe_device();
	list_devices();
	installed = describe_install();
	has_egl = describe_interface("EGL:", "libEGL.so.1", "libEGL_mesa.so.0",
				     "libegl1 and libegl-mesa0");
	has_glx = describe_interface("GLX:", "libGLX.so.0", "libGLX_mesa.so.0",
				     "libglx0 and libglx-mesa0");
	describe_mesa(installed && has_egl);
	puts("\nBuffers count as VRAM. So do textures, renderbuffers and surfaces under\n"
	     "'gemgl check', --objects or GEMGL_OBJECTS.");
	return !(usable && installed && (has_egl || has_glx));
}

const struct command info_command = {
	.name = "info",
	.summary = "Say which device would be used, and its limits",
	.usage = "gemgl info [options]",
	.description =
		"Says which device a program would get, its limits, Mesa's version, and\n"
		"what to do about anything that is missing. Exits with 1 if a program could\n"
		"not run.\n",
	.options = options,
	.main = info_main,
};
