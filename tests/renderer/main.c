// SPDX-License-Identifier: MIT
/* Usage: renderer-properties [PATTERN] */
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "property.h"
#include "renderer/profile.h"
#include "tap.h"

static void *find_command(const void *unused, const char *name)
{
	return (void *)eglGetProcAddress(name);
}

static void check_on(const struct property *property, unsigned int api)
{
	struct mesa_profile profile;

	if (property->flags & WITH_GLTHREAD)
		setenv("mesa_glthread", "true", 1);
	context_create(api, NULL);
	CHECK(strstr((const char *)glGetString(GL_RENDERER), "llvmpipe"));
	mesa_resolve(find_command, NULL);
	CHECK(!mesa_adopt_context(&profile));
	/* It leaves errors behind. */
	glGetError();
	property->check();
	CHECK_ERROR(GL_NO_ERROR);
}

static bool holds(const struct property *property, unsigned int api)
{
	int status = -1;
	pid_t child;

	child = fork();
	if (!child) {
		check_on(property, api);
		fflush(stdout);
		_exit(EXIT_SUCCESS);
	}
	CHECK(child > 0 && waitpid(child, &status, 0) == child);
	if (WIFSIGNALED(status))
		tap_note("%s", strsignal(WTERMSIG(status)));
	return !status;
}

int main(int argc, char **argv)
{
	static const struct property *const lists[] = {
		queueing_properties,
		caching_properties,
		placement_properties,
	};

	setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
	setenv("GALLIUM_DRIVER", "llvmpipe", 1);
	/* With none, as on one CPU, some work would not be put off. */
	setenv("LP_NUM_THREADS", "2", 1);
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (const struct property *at = lists[i]; at->name; at++) {
			if (argc > 1 && fnmatch(argv[1], at->name, 0))
				continue;
			for (unsigned int api = COMPAT; api <= ES; api *= 2) {
				if (at->flags & api)
					tap_check(holds(at, api), "%s%s (%s)",
						  at->name,
						  at->flags & WITH_GLTHREAD ?
							  " with glthread" :
							  "",
						  api_name(api));
			}
		}
	}
	return tap_finish();
}
