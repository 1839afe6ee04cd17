// SPDX-License-Identifier: MIT
#include "cli/support/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cli/support/support.h"

#define MAX_SYMLINKS 40

/* The path of @name in the folder that @path is in. To free. */
static char *beside(const char *path, const char *name)
{
	const char *slash = strrchr(path, '/');

	return xasprintf("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path,
			 name);
}

static bool is_in_proc(const char *path)
{
	char *folder = beside(path, ".");
	struct statfs system;
	bool found = !statfs(folder, &system) &&
		     system.f_type == PROC_SUPER_MAGIC;

	free(folder);
	return found;
}

/*
 * The regular file that @path leads to, which need not exist yet; to free. NULL for
 * anything else, and for /dev/stdout and its like, which stand for an open file.
 */
static char *target_of(const char *path)
{
	char *target = xstrdup(path), link[PATH_MAX];
	struct stat file;

	for (int i = 0; i < MAX_SYMLINKS && !is_in_proc(target); i++) {
		ssize_t length = readlink(target, link, sizeof(link) - 1);
		char *next;

		if (length < 0) {
			if (stat(target, &file) ?
				    errno == ENOENT && *basename(target) :
				    S_ISREG(file.st_mode))
				return target;
			break;
		}
		link[length] = 0;
		next = *link == '/' ? xstrdup(link) : beside(target, link);
		free(target);
		target = next;
	}
	free(target);
	return NULL;
}

bool replace_is_possible(const char *path)
{
	int fd = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC), error = errno;
	char *target, *folder;

	if (fd >= 0)
		close(fd);
	/* ENXIO is a pipe whose reader comes later. */
	if (fd >= 0 || error == ENXIO)
		return true;
	target = error == ENOENT ? target_of(path) : NULL;
	if (target) {
		folder = beside(target, ".");
		error = eaccess(folder, W_OK | X_OK) ? errno : 0;
		free(folder);
		free(target);
	}
	errno = error;
	return !error;
}

static bool take_mode(int fd, const char *target)
{
	struct stat old;
	mode_t mask;

	if (stat(target, &old)) {
		mask = umask(0);
		umask(mask);
		return !fchmod(fd, 0666 & ~mask);
	}
	/* Only root can give a file away, but others may keep its group. */
	if (fchown(fd, old.st_uid, old.st_gid) && fchown(fd, -1, old.st_gid))
		old.st_mode &= ~S_ISGID;
	return !fchmod(fd, old.st_mode & ALLPERMS);
}

/* These two give 0 or the number of an error. */
static int write_and_close(FILE *out, bool sync, void (*write)(FILE *, void *),
			   void *data)
{
	int error = 0;

	if (!out)
		return errno;
	write(out, data);
	if (fflush(out) || ferror(out) ||
	    (sync && fsync(fileno(out)) && errno != EINVAL))
		error = errno ?: EIO;
	return fclose(out) && !error ? errno : error;
}

static int write_and_rename(const char *target, void (*write)(FILE *, void *),
			    void *data)
{
	char *draft = beside(target, ".gemgl-XXXXXX");
	int fd = mkostemp(draft, O_CLOEXEC), error = errno;

	if (fd >= 0) {
		FILE *out = take_mode(fd, target) ? fdopen(fd, "w") : NULL;

		error = write_and_close(out, true, write, data);
		if (!out)
			close(fd);
		if (!error && rename(draft, target))
			error = errno;
		if (error)
			unlink(draft);
	}
	free(draft);
	return error;
}

bool replace_file(const char *path, void (*write)(FILE *out, void *data),
		  void *data)
{
	char *target = target_of(path);
	int error = target ? write_and_rename(target, write, data) : EPERM;

	free(target);
	if (error == EPERM || error == EACCES || error == EROFS ||
	    error == EBUSY)
		error = write_and_close(fopen(path, "we"), false, write, data);
	errno = error;
	return !error;
}

/* Not flock(), which a script that runs us may hold on the same file. */
int replace_lock(const char *path)
{
	const struct flock whole = { .l_type = F_WRLCK };
	char *target = target_of(path);
	struct stat locked, named;
	int fd = -1;

	while (target &&
	       (fd = open(target, O_WRONLY | O_CREAT | O_CLOEXEC, 0666)) >= 0) {
		/* A file system may have no locks, which is no reason to write nothing. */
		if (TEMP_FAILURE_RETRY(fcntl(fd, F_OFD_SETLKW, &whole)) ||
		    fstat(fd, &locked))
			break;
		/* Whoever had the lock may have put a new file in its place. */
		if (!stat(target, &named) && named.st_ino == locked.st_ino)
			break;
		close(fd);
	}
	free(target);
	return fd;
}
