// SPDX-License-Identifier: MIT
#include "cli/run/launch.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/status.h"
#include "cli/support/support.h"
#include "util/device_number.h"

#define MANIFEST "egl_vendor.json"
#define CHECKER "libgemgl-check.so"

char *launch_find_private_folder(void)
{
	/* From the build tree, and from an install that may have been moved. */
	static const char *const places[] = { "../gemgl",
					      GEMGL_BINDIR_TO_PRIVATE };
	char *self = realpath("/proc/self/exe", NULL);
	const char *bindir = self ? dirname(self) : GEMGL_BINDIR;
	char *folder = NULL;

	for (size_t i = 0; !folder && i < ARRAY_SIZE(places); i++) {
		char *place = xasprintf("%s/%s", bindir, places[i]);
		char *manifest = xasprintf("%s/" MANIFEST, place);

		if (!access(manifest, R_OK))
			folder = realpath(place, NULL);
		free(manifest);
		free(place);
	}
	free(self);
	return folder;
}

static char *private_folder(void)
{
	char *folder = launch_find_private_folder();

	if (!folder)
		die(EXIT_GEMGL_FAILED,
		    "cannot find %s/" MANIFEST
		    " from this command's folder; install the gemgl library in the same prefix",
		    GEMGL_BINDIR_TO_PRIVATE);
	if (strpbrk(folder, ":;"))
		die(EXIT_GEMGL_FAILED,
		    "%s cannot go in a library search path; move gemgl to a folder with no ':' or ';' in its name",
		    folder);
	return folder;
}

void launch_set(const char *variable, const char *value)
{
	if (setenv(variable, value, 1))
		die(EXIT_GEMGL_FAILED, "cannot set %s: %m", variable);
}

void launch_select_device(const char *device)
{
	if (strcmp(device, "auto") != 0 && strcmp(device, "kernel") != 0 &&
	    strcmp(device, "embedded") != 0 &&
	    device_number_parse(device) < 0 && !strchr(device, '/'))
		usage_error(
			"--device takes auto, kernel, embedded, " DEVICE_NUMBER_FORMS
			" or a device path, not '%s'",
			device);
	launch_set("GEMGL_DEVICE", device);
}

/* Joins two lists that are separated by colons. Either may be missing. */
static void set_joined(const char *variable, const char *first,
		       const char *second)
{
	const char *colon = first && *first && second && *second ? ":" : "";
	char *list = xasprintf("%s%s%s", first ? first : "", colon,
			       second ? second : "");

	launch_set(variable, list);
	free(list);
}

void launch_select_gemgl(void)
{
	char *folder = private_folder();
	char *manifest = xasprintf("%s/" MANIFEST, folder);

	launch_set("__EGL_VENDOR_LIBRARY_FILENAMES", manifest);
	launch_set("__GLX_VENDOR_LIBRARY_NAME", "gemgl");
	set_joined("LD_LIBRARY_PATH", folder, getenv("LD_LIBRARY_PATH"));
	launch_set("LIBGL_ALWAYS_SOFTWARE", "1");
	launch_set("GALLIUM_DRIVER", "llvmpipe");
	launch_set("GBM_ALWAYS_SOFTWARE", "1");
	/* The one name for which Mesa does not warn that it has no driver. */
	launch_set("MESA_LOADER_DRIVER_OVERRIDE", "vgem");
	free(manifest);
	free(folder);
}

void launch_select_checker(bool beyond_buffers)
{
	char *folder = private_folder();
	const char *objects = getenv("GEMGL_OBJECTS");
	char *checker = xasprintf("%s/" CHECKER, folder);

	if (access(checker, R_OK))
		die(EXIT_GEMGL_FAILED, "cannot read the checker, %s: %m",
		    checker);
	launch_set("GEMGL_OBSERVER", checker);
	/* A copy that no launcher knows of, and so replaces. */
	launch_set("GEMGL_CHECK_OBJECTS",
		   beyond_buffers && objects ? objects : "");
	/* A space would split the path, so then the search path finds it. */
	set_joined("LD_PRELOAD", getenv("LD_PRELOAD"),
		   strchr(checker, ' ') ? CHECKER : checker);
	/* ASan fears that a preloaded library replaces malloc. Ours does not. */
	set_joined("ASAN_OPTIONS", "verify_asan_link_order=0",
		   getenv("ASAN_OPTIONS"));
	free(checker);
	free(folder);
}

int launch_explain(const char *program, int error)
{
	struct stat file;
	int exists = !stat(program, &file);

	if (error != ENOENT && error != ENOTDIR) {
		if (exists && S_ISDIR(file.st_mode))
			error = EISDIR;
		say("cannot run %s: %s", program, strerror(error));
		return EXIT_CANNOT_EXECUTE;
	}
	if (strchr(program, '/'))
		say("cannot run %s: %s", program,
		    exists ? "its interpreter is missing" : strerror(error));
	else if (exists)
		say("%s: command not found; for the file in this folder, write ./%s",
		    program, program);
	else
		say("%s: command not found", program);
	return EXIT_NOT_FOUND;
}
