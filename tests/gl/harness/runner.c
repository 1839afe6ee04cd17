// SPDX-License-Identifier: MIT
/* Selects cases, gives each a process, and prints TAP. */
#include <dlfcn.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tap.h"
#include "test.h"

/* For hangs. On the emulated debug kernel, the longest case takes 200 s of CPU. */
#define CASE_SECONDS 600

static const char usage[] =
	"usage: %s [OPTION]... [PATTERN]...\n"
	"Runs the cases whose FILE.CASE.API name matches a shell pattern, or all.\n"
	"  --kernel        use the kernel device, not the embedded one\n"
	"  --x11           run the cases that need an X server, and no others\n"
	"  --es1           run the cases of OpenGL ES 1, and no others\n"
	"  --one-api       run each case on one of its APIs only\n"
	"  --skip PATTERN  leave out the cases that match\n"
	"  --list          print the names and run nothing\n";

struct run {
	const struct test *test;
	unsigned int api;
	char name[120];
};

static struct test *tests, **last_test = &tests;
static struct run runs[1024];
static size_t run_count;
static int with_x11, with_es1, one_api, list_only;
static char *skipped[32];
static int skipped_count;

void test_register(struct test *test)
{
	*last_test = test;
	last_test = &test->next;
}

static const char *take_text(int descriptor)
{
	static char text[16384];
	ssize_t length = pread(descriptor, text, sizeof(text) - 1, 0);

	CHECK(length >= 0 && !ftruncate(descriptor, 0));
	text[length] = '\0';
	return text;
}

const char *take_stderr(void)
{
	return take_text(STDERR_FILENO);
}

void check_child(pid_t child)
{
	int status;

	CHECK(child > 0 && waitpid(child, &status, 0) == child);
	CHECK_EQ(status, 0);
}

static bool matches(const char *name, char **patterns, int count)
{
	for (int i = 0; i < count; i++)
		if (!fnmatch(patterns[i], name, 0))
			return true;
	return false;
}

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

static bool applies(unsigned int flags)
{
	if (flags & (on_kernel ? EMBEDDED_ONLY : KERNEL_ONLY))
		return false;
	if ((flags & WITHOUT_MODULE) && exists("/sys/module/gemgl"))
		return false;
	if ((flags & WITH_UDMABUF) && !exists("/dev/udmabuf"))
		return false;
	if ((flags & WITH_VGEM) && !exists("/sys/module/vgem"))
		return false;
	return !(flags & WITH_X11) == !with_x11 &&
	       !(flags & WITH_ES_1) == !with_es1;
}

static bool select_run(const struct test *test, unsigned int api,
		       char **patterns, int count)
{
	const char *file = basename(test->file);
	struct run *run = &runs[run_count];

	CHECK(run_count < ARRAY_SIZE(runs));
	run->test = test;
	run->api = api;
	snprintf(run->name, sizeof(run->name), "%.*s.%s%s%s",
		 (int)strcspn(file, "."), file, test->name, api ? "." : "",
		 api ? api_name(api) : "");
	if ((count && !matches(run->name, patterns, count)) ||
	    matches(run->name, skipped, skipped_count))
		return false;
	run_count++;
	return true;
}

static void select_runs(char **patterns, int count)
{
	unsigned int turn = 0;

	for (const struct test *test = tests; test; test = test->next) {
		if (!applies(test->flags))
			continue;
		if (!(test->flags & EVERY_API))
			select_run(test, 0, patterns, count);
		for (unsigned int i = 0; i < 3; i++) {
			unsigned int api = COMPAT << (turn + i) % 3;

			if ((test->flags & api) &&
			    select_run(test, api, patterns, count) && one_api)
				break;
		}
		/* With one API to a case, the APIs take turns. */
		turn += one_api;
	}
}

static void set_variable(const char *name, const char *value)
{
	if (value)
		setenv(name, value, 1);
	else
		unsetenv(name);
}

static _Noreturn void run_in_child(const struct run *run)
{
	const struct test *test = run->test;

	alarm(CASE_SECONDS);
	setenv("GEMGL_DEVICE", on_kernel ? "kernel" : "embedded", 1);
	set_variable("GEMGL_VRAM", test->vram);
	set_variable("GEMGL_OBJECTS", test->objects);
	if (test->names) {
		set_variable("GEMGL_NAMES", test->names);
		unsetenv("force_gl_names_reuse");
	}
	if (run->api)
		context_create(run->api | (test->flags & ~EVERY_API), NULL);

	test->run();

	set_step("after the case");
	if (current)
		CHECK_ERROR(GL_NO_ERROR);
	if (display) {
		display_close();
		CHECK_HANDLES(0);
		CHECK_EQ(live_bytes(), 0);
	}
	exit(EXIT_SUCCESS);
}

static bool run_case(const struct run *run)
{
	int errors = memfd_create("stderr", MFD_CLOEXEC);
	const char *text;
	pid_t child;
	int status;
	bool quiet;

	CHECK(errors >= 0 && !fcntl(errors, F_SETFL, O_APPEND));
	child = fork();
	if (!child) {
		dup2(errors, STDERR_FILENO);
		run_in_child(run);
	}
	CHECK(child > 0 && waitpid(child, &status, 0) == child);
	if (WIFSIGNALED(status))
		tap_note("%s", strsignal(WTERMSIG(status)));

	text = take_text(errors);
	close(errors);
	quiet = !*text;
	while (*text) {
		int length = (int)strcspn(text, "\n");

		tap_note("stderr: %.*s", length, text);
		text += length + (text[length] == '\n');
	}
	return !status && quiet;
}

static void parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "kernel", no_argument, NULL, 'k' },
		{ "x11", no_argument, &with_x11, 1 },
		{ "es1", no_argument, &with_es1, 1 },
		{ "one-api", no_argument, &one_api, 1 },
		{ "skip", required_argument, NULL, 's' },
		{ "list", no_argument, &list_only, 1 },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'k') {
			on_kernel = true;
		} else if (option == 's') {
			CHECK_LE(skipped_count + 1, ARRAY_SIZE(skipped));
			skipped[skipped_count++] = optarg;
		} else if (option) {
			printf(usage, argv[0]);
			exit(option == 'h' ? EXIT_SUCCESS : 2);
		}
	}
}

int main(int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	parse_options(argc, argv);
	select_runs(argv + optind, argc - optind);
	if (!run_count) {
		fprintf(stderr, "%s: no case matches\n", argv[0]);
		return 2;
	}
	if (list_only) {
		for (size_t i = 0; i < run_count; i++)
			puts(runs[i].name);
		return EXIT_SUCCESS;
	}

	/*
	 * Relocating LLVM takes seconds under emulation, so do it once for
	 * all children. Where the driver is elsewhere they load it themselves.
	 */
	dlopen("/usr/$LIB/dri/swrast_dri.so", RTLD_NOW);

	for (size_t i = 0; i < run_count; i++)
		tap_check(run_case(&runs[i]), "%s", runs[i].name);
	return tap_finish();
}
