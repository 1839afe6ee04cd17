// SPDX-License-Identifier: MIT
#include "cli/snapshot/family.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/support.h"
#include "ledger/session.h"

#define IN_SESSION_FOLDER "/*gemgl-*/"

/* The line is "pid (name) S parent", where the name may hold anything. */
static bool read_status(const char *path, struct relative *relative)
{
	size_t size;
	char *line = read_file(path, 512, &size);
	const char *name = line ? strchr(line, '(') : NULL;
	const char *rest = name ? strrchr(name, ')') : NULL;
	bool is_whole = rest && strlen(rest) > strlen(") S ");

	if (is_whole) {
		relative->pid = (pid_t)strtol(line, NULL, 10);
		relative->parent =
			(pid_t)strtol(rest + strlen(") S "), NULL, 10);
		snprintf(relative->name, sizeof(relative->name), "%.*s",
			 (int)(rest - name - 1), name + 1);
	}
	free(line);
	return is_whole;
}

/* A file that was removed matches too, and then cannot be opened. */
static void note_mapping(struct relative *relative, char *line)
{
	char *path = strchr(line, '/');

	if (!path)
		return;
	path[strcspn(path, "\n")] = 0;
	if (!relative->session &&
	    (!fnmatch(IN_SESSION_FOLDER SESSION_FILE, path, 0) ||
	     !fnmatch(IN_SESSION_FOLDER SESSION_FILE " (deleted)", path, 0)))
		relative->session = xstrdup(path);
	else if (!relative->ledger &&
		 !fnmatch(IN_SESSION_FOLDER LEDGER_PREFIX "*", path, 0))
		relative->ledger = xstrdup(path);
}

/* 0, or the number of an error. */
static int read_mappings_in(const char *path, struct relative *relative)
{
	FILE *file = fopen(path, "re");
	int error = ESRCH;
	char *line = NULL;
	size_t room = 0;

	if (!file)
		return errno == ENOENT ? ESRCH : errno;
	while (getline(&line, &room, file) > 0) {
		note_mapping(relative, line);
		error = 0;
	}
	free(line);
	fclose(file);
	return error;
}

/* A thread that has ended shows none, even if it is the first and others go on. */
static void read_mappings(struct relative *relative)
{
	char *pattern = xasprintf("/proc/%d/task/*/maps", relative->pid);
	glob_t threads = {};

	glob(pattern, GLOB_NOSORT, NULL, &threads);
	/* /proc can be mounted to hide the processes of other users. */
	relative->error = kill(relative->pid, 0) && errno == EPERM &&
					  !threads.gl_pathc ?
				  EACCES :
				  ESRCH;
	for (size_t i = 0; relative->error && i < threads.gl_pathc; i++)
		relative->error =
			read_mappings_in(threads.gl_pathv[i], relative);
	globfree(&threads);
	free(pattern);
}

static struct family list_processes(void)
{
	struct family all = {};
	struct relative each = {};
	glob_t found = {};

	glob("/proc/[0-9]*/stat", GLOB_NOSORT, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (read_status(found.gl_pathv[i], &each) &&
		    each.pid != getpid())
			*ARRAY_ADD(all.members, all.count) = each;
	globfree(&found);
	return all;
}

struct family family_of(pid_t pid)
{
	struct family family = {}, others = list_processes();
	struct relative *first = ARRAY_ADD(family.members, family.count);
	char *path = xasprintf("/proc/%d/stat", pid);

	read_status(path, first);
	first->pid = pid;
	for (size_t i = 0; i < family.count; i++) {
		read_mappings(&family.members[i]);
		for (size_t j = 0; j < others.count; j++) {
			struct relative *other = &others.members[j];

			if (other->parent != family.members[i].pid ||
			    other->pid == pid)
				continue;
			*ARRAY_ADD(family.members, family.count) = *other;
			other->parent = 0;
		}
	}
	free(others.members);
	free(path);
	return family;
}

void family_clear(struct family *family)
{
	for (size_t i = 0; i < family->count; i++) {
		free(family->members[i].session);
		free(family->members[i].ledger);
	}
	free(family->members);
}

int relative_open(const struct relative *relative, const char *path)
{
	const int flags = O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
	int fd = open(path, flags), error;
	char *inside;

	if (fd >= 0 || errno != ENOENT)
		return fd;
	inside = xasprintf("/proc/%d/root%s", relative->pid, path);
	fd = open(inside, flags);
	error = errno;
	free(inside);
	errno = error;
	return fd;
}

bool relative_has_ended(const struct relative *relative)
{
	struct relative now = { .pid = relative->pid };

	read_mappings(&now);
	free(now.session);
	free(now.ledger);
	return now.error == ESRCH || (relative->ledger && !now.ledger);
}
