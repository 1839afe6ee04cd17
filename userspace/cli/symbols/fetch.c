// SPDX-License-Identifier: MIT
#include "cli/symbols/fetch.h"

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/support/support.h"

#define SERVERS_VARIABLE "DEBUGINFOD_URLS"
#define STEP_MS 50

/* The arguments of libdw's callback. */
struct request {
	Dwfl_Module *module;
	void **user;
	const char *name;
	Dwarf_Addr base;
	const char *file, *link;
	GElf_Word link_crc;
	char **found;
};

static double limit_seconds = FETCH_DEFAULT_SECONDS;
static uint64_t spent_ns;
static bool gave_up;

void fetch_set_limit(double seconds)
{
	limit_seconds = seconds;
}

static int ask_libdw(const struct request *request)
{
	return dwfl_standard_find_debuginfo(request->module, request->user,
					    request->name, request->base,
					    request->file, request->link,
					    request->link_crc, request->found);
}

/* The variable is put back, for the next run of the program. */
static int find_here(const struct request *request, const char *servers)
{
	char *saved = xstrdup(servers);
	int fd;

	unsetenv(SERVERS_VARIABLE);
	fd = ask_libdw(request);
	setenv(SERVERS_VARIABLE, saved, 1);
	free(saved);
	return fd;
}

/* Writes to @out where in the client's cache the file now is. */
static _Noreturn void download(const struct request *request, int out)
{
	char path[32], target[PATH_MAX];
	ssize_t length;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", ask_libdw(request));
	length = readlink(path, target, sizeof(target));
	_exit(length < 0 || write(out, target, length) != length);
}

/* The command keeps signals blocked while it supervises a program. */
static bool is_interrupted(void)
{
	sigset_t pending;

	return !sigpending(&pending) && (sigismember(&pending, SIGINT) ||
					 sigismember(&pending, SIGTERM));
}

static bool wait_for_answer(int fd)
{
	struct pollfd answer = { .fd = fd, .events = POLLIN };

	while ((double)spent_ns < limit_seconds * 1e9 && !is_interrupted()) {
		uint64_t start = monotonic_ns();
		int ready = poll(&answer, 1, STEP_MS);

		spent_ns += monotonic_ns() - start;
		if (ready > 0)
			return true;
	}
	return false;
}

/* In a child, as only a kill ends every wait: name lookups, slow transfers. */
static int find_on_servers(const struct request *request)
{
	char path[PATH_MAX + 1] = "";
	int answer[2], fd = -1;
	pid_t child;

	if (!spent_ns)
		say("fetching debug information from " SERVERS_VARIABLE
		    ", for up to %g s; --debuginfod off skips this",
		    limit_seconds);
	if (pipe2(answer, O_CLOEXEC))
		return -1;
	child = fork();
	if (!child)
		download(request, answer[1]);
	close(answer[1]);
	if (!wait_for_answer(answer[0])) {
		gave_up = true;
		say("stopped fetching at %s, so some frames may lack names; --debuginfod SECONDS allows longer",
		    basename(request->name));
	} else if (read(answer[0], path, PATH_MAX) > 0) {
		fd = open(path, O_RDONLY | O_CLOEXEC);
	}
	close(answer[0]);
	if (child > 0) {
		kill(child, SIGKILL);
		waitpid(child, NULL, 0);
	}
	return fd;
}

int fetch_find_debuginfo(Dwfl_Module *module, void **user, const char *name,
			 Dwarf_Addr base, const char *file, const char *link,
			 GElf_Word link_crc, char **found)
{
	const struct request request = { module, user, name,	 base,
					 file,	 link, link_crc, found };
	const char *servers = getenv(SERVERS_VARIABLE);
	int fd;

	if (!servers || !servers[strspn(servers, " ")])
		return ask_libdw(&request);
	fd = find_here(&request, servers);
	return fd < 0 && limit_seconds && !gave_up ? find_on_servers(&request) :
						     fd;
}
