/* SPDX-License-Identifier: MIT */
/* Writes files so that a failure, or another writer, destroys nothing. */
#ifndef GEMGL_CLI_SUPPORT_REPLACE_H
#define GEMGL_CLI_SUPPORT_REPLACE_H

#include <stdbool.h>
#include <stdio.h>

/* Whether replace_file() is likely to work; errno if not. Creates nothing. */
bool replace_is_possible(const char *path);
/*
 * Writes a new file and renames it over the one that @path leads to, whose mode it
 * takes. Where that cannot be, as with a pipe, a mount point or a folder that is
 * closed to us, it writes in place, so @write may be called twice. False and errno
 * on failure.
 */
bool replace_file(const char *path, void (*write)(FILE *out, void *data),
		  void *data);
/*
 * Waits for other callers, so that the file can be read and replaced as one step.
 * A missing file is created empty. Closing the descriptor lets go; it is -1 for
 * what is no regular file, or cannot be opened.
 */
int replace_lock(const char *path);

#endif
