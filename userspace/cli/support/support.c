// SPDX-License-Identifier: MIT
#include "cli/support/support.h"

#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/progress.h"
#include "cli/support/status.h"
#include "cli/support/text.h"

static void *checked(void *memory)
{
	if (!memory) {
		fputs("gemgl: out of memory\n", stderr);
		exit(EXIT_GEMGL_FAILED);
	}
	return memory;
}

static char *format_text(const char *format, va_list args)
{
	char *text;

	return checked(vasprintf(&text, format, args) < 0 ? NULL : text);
}

static void say_list(const char *format, va_list args)
{
	char *text = format_text(format, args);

	progress_erase();
	fputs("gemgl: ", stderr);
	text_write(stderr, TEXT_TERMINAL, text);
	fputc('\n', stderr);
	free(text);
}

void say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say_list(format, args);
	va_end(args);
}

void die(int status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say_list(format, args);
	va_end(args);
	exit(status);
}

static const char *usage_command;

void usage_set_command(const char *name)
{
	usage_command = name;
}

void usage_error(const char *format, ...)
{
	const char *command = usage_command;
	va_list args;

	va_start(args, format);
	say_list(format, args);
	va_end(args);
	fprintf(stderr, "Try 'gemgl %s%s--help'.\n", command ? command : "",
		command ? " " : "");
	exit(EXIT_USAGE);
}

void *xzalloc(size_t size)
{
	return checked(calloc(1, size ? size : 1));
}

char *xstrdup(const char *text)
{
	return checked(strdup(text));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_text(format, args);
	va_end(args);
	return text;
}

FILE *buffer_open(struct text_buffer *buffer)
{
	buffer->out = open_memstream(&buffer->text, &buffer->size);
	return checked(buffer->out);
}

char *buffer_close(struct text_buffer *buffer)
{
	return checked(fclose(buffer->out) ? NULL : buffer->text);
}

void *array_grow(void *array, size_t count, size_t item_size)
{
	/* The capacity is the count rounded up to a power of two. */
	if (!(count & (count - 1)))
		array = checked(
			reallocarray(array, count ? 2 * count : 1, item_size));
	memset((char *)array + count * item_size, 0, item_size);
	return array;
}

void *tree_find(void *const *tree, const void *wanted, compare_fn compare)
{
	void **node = tfind(wanted, tree, compare);

	return node ? *node : NULL;
}

void *tree_add(void **tree, const void *item, size_t size, compare_fn compare)
{
	void *copy = memcpy(xzalloc(size), item, size);

	return *(void **)checked(tsearch(copy, tree, compare));
}

int compare_text(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) : !!a - !!b;
}

char *read_file(const char *path, size_t limit, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), error;
	size_t capacity = 0;
	char *data = NULL;
	ssize_t got;

	if (fd < 0)
		return NULL;
	*size = 0;
	do {
		if (*size == capacity) {
			capacity = MIN(limit, 2 * capacity + 4096);
			data = checked(realloc(data, capacity + 1));
		}
		got = read(fd, data + *size, capacity - *size);
		*size += got > 0 ? got : 0;
	} while (got > 0 && *size < limit);
	error = errno;
	close(fd);
	if (got < 0) {
		free(data);
		errno = error;
		return NULL;
	}
	data[*size] = 0;
	return data;
}
