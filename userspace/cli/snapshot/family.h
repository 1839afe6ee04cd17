/* SPDX-License-Identifier: MIT */
/* Finds a process, its descendants and their files of the check, through /proc. */
#ifndef GEMGL_CLI_SNAPSHOT_FAMILY_H
#define GEMGL_CLI_SNAPSHOT_FAMILY_H

#include <stdbool.h>
#include <sys/types.h>

struct relative {
	pid_t pid, parent;
	char name[16];
	int error; /* Why its mappings are not known; ESRCH if it has ended. */
	/* The paths of those that it has mapped, or NULL. */
	char *session, *ledger;
};

struct family {
	struct relative *members; /* Parents before their children. */
	size_t count;
};

/* The first member is @pid, whether that exists or not. */
struct family family_of(pid_t pid);
void family_clear(struct family *family);

/* Opens one of its files to read, also from outside its container. */
int relative_open(const struct relative *relative, const char *path);
bool relative_has_ended(const struct relative *relative);

#endif
