/* SPDX-License-Identifier: MIT */
/* Messages, memory and files for all the commands. */
#ifndef GEMGL_CLI_SUPPORT_SUPPORT_H
#define GEMGL_CLI_SUPPORT_SUPPORT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/clock.h"
#include "util/macros.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* One line on standard error, made safe for a terminal. */
PRINTF(1) void say(const char *format, ...);
PRINTF(2) _Noreturn void die(int status, const char *format, ...);
/* Ends the command, and points to the help of the subcommand that was set. */
PRINTF(1) _Noreturn void usage_error(const char *format, ...);
void usage_set_command(const char *name);

/* These end the command when memory runs out. */
void *xzalloc(size_t size);
char *xstrdup(const char *text);
PRINTF(1)
char *xasprintf(const char *format, ...) __attribute__((returns_nonnull));
/* A stream to a string. Closing it gives the string, to free. */
struct text_buffer {
	FILE *out;
	char *text;
	size_t size;
};
FILE *buffer_open(struct text_buffer *buffer);
char *buffer_close(struct text_buffer *buffer);
void *array_grow(void *array, size_t count, size_t item_size);

/* Adds a zeroed item to an array from malloc, and points to it. */
#define ARRAY_ADD(array, count)                                  \
	((array) = array_grow(array, count, sizeof((array)[0])), \
	 &(array)[(count)++])

/* qsort() that accepts an array with nothing in it yet. */
#define ARRAY_SORT(array, count, compare) \
	((count) ? qsort(array, count, sizeof((array)[0]), compare) : (void)0)

/* Trees of <search.h>. Adding copies an item that is not there yet. */
typedef int (*compare_fn)(const void *, const void *);
void *tree_find(void *const *tree, const void *wanted, compare_fn compare);
void *tree_add(void **tree, const void *item, size_t size, compare_fn compare);
/* strcmp() with NULL before everything. */
int compare_text(const char *a, const char *b);

/*
 * The start of a file, up to @limit bytes, with a 0 after it. The caller frees
 * it. NULL and errno on failure.
 */
char *read_file(const char *path, size_t limit, size_t *size);

#endif
