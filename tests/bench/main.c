// SPDX-License-Identifier: MIT
/* A plain EGL program: it measures whichever driver libglvnd gives it. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

bool emulated;

static const struct measure {
	const char *name;
	double (*run)(long argument);
	bool needs_context;
} measures[] = {
	{ "names", cost_of_names, true },
	{ "cycle", cost_of_cycle, true },
	{ "scattered", cost_of_scattered, true },
	{ "draw", cost_of_draw, true },
	{ "bind", cost_of_bind, true },
	{ "delete-among", cost_of_delete_among, true },
	{ "threads", cost_with_threads, true },
	{ "arrays", cost_of_arrays, true },
	{ "pointers", cost_of_pointers, true },
	{ "indices", cost_of_indices, true },
	{ "map", cost_of_map, true },
	{ "ring", cost_of_ring, true },
	{ "range", cost_of_range, true },
	{ "uniforms", cost_of_uniforms, true },
	{ "texture", cost_of_texture, true },
	{ "command", cost_of_command, true },
	{ "startup", cost_of_startup, false },
	{ "memcpy", cost_of_memcpy, false },
	{ "vgem", cost_of_vgem, false },
	{ "calls-names", calls_for_names, false },
	{ "calls-cycle", calls_for_cycle, false },
	{ "calls-batch", calls_for_batch_delete, false },
	{ "overhead", bytes_per_buffer, true },
	{ "mixed-peak", mixed_peak_over_allowance, true },
	{ "mixed-left", mixed_mib_left, true },
};

static _Noreturn void usage(const char *program)
{
	fprintf(stderr,
		"usage: %s [--emulated] MEASURE:NUMBER...\n"
		"Prints DRIVER MEASURE:NUMBER VALUE for each. The measures are:\n",
		program);
	for (size_t i = 0; i < ARRAY_SIZE(measures); i++)
		fprintf(stderr, "  %s\n", measures[i].name);
	exit(2);
}

static const struct measure *find_measure(const char *request)
{
	for (size_t i = 0; i < ARRAY_SIZE(measures); i++) {
		size_t length = strlen(measures[i].name);

		if (!strncmp(request, measures[i].name, length) &&
		    request[length] == ':')
			return &measures[i];
	}
	return NULL;
}

/* The result is labelled with what GL says, not with what was asked for. */
static const char *driver_name(void)
{
	const char *renderer = (const char *)glGetString(GL_RENDERER);

	if (!strstr(renderer, "gemgl"))
		return strstr(renderer, "llvmpipe") ? "mesa" : "other";
	return strstr(renderer, "kernel") ? "kernel" : "embedded";
}

static void report(const struct measure *measure, const char *request)
{
	double value;

	set_step("%s", request);
	if (measure->needs_context)
		context_create(COMPAT, NULL);
	value = measure->run(strtol(strchr(request, ':') + 1, NULL, 0));
	if (!current)
		context_create(COMPAT, NULL);
	CHECK_ERROR(GL_NO_ERROR);
	printf("%s %s %.6g\n", driver_name(), request, value);
	fflush(stdout);
}

int main(int argc, char **argv)
{
	int first, status = 0;

	emulated = argc > 1 && !strcmp(argv[1], "--emulated");
	first = 1 + emulated;
	if (first >= argc)
		usage(argv[0]);
	for (int i = first; i < argc; i++)
		if (!find_measure(argv[i]))
			usage(argv[0]);

	/* Both drivers load LLVM, which takes long enough to hide the rest. */
	dlopen("/usr/$LIB/dri/swrast_dri.so", RTLD_NOW);

	/* Each measure starts from a fresh heap; a profiler follows the last. */
	for (int i = first; i < argc - 1; i++) {
		pid_t child = fork();

		if (!child) {
			report(find_measure(argv[i]), argv[i]);
			_exit(EXIT_SUCCESS);
		}
		CHECK(child > 0 && waitpid(child, &status, 0) == child);
		if (status)
			FAIL("%s ended with status %#x", argv[i], status);
	}
	report(find_measure(argv[argc - 1]), argv[argc - 1]);
	return EXIT_SUCCESS;
}
