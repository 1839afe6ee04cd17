// SPDX-License-Identifier: MIT
#include "renderer/log.h"

#include <stdlib.h>
#include <string.h>

#include "renderer/errors.h"
#include "util/cancel.h"
#include "util/lock.h"

#define DEBUG_VARIABLE "MESA_DEBUG"
#define FILE_VARIABLE "MESA_LOG_FILE"

static struct lock setup_lock; /* Guards @has_captured and our setenv()s. */
static bool has_captured;
static void (*edit_line)(const char *line, FILE *out);

/* Mesa writes a line in pieces. */
static __thread char *line_so_far;

static void add_to_line(const char *text, size_t length)
{
	size_t used = line_so_far ? strlen(line_so_far) : 0;
	char *longer = realloc(line_so_far, used + length + 1);

	if (!longer)
		return;
	*(char *)mempcpy(longer + used, text, length) = 0;
	line_so_far = longer;
}

static ssize_t receive(void *out, const char *text, size_t size)
{
	POSTPONE_CANCELLATION;
	const char *end = text + size, *newline;

	for (; (newline = memchr(text, '\n', end - text)); text = newline + 1) {
		add_to_line(text, newline - text);
		if (line_so_far)
			edit_line(line_so_far, out);
		free(line_so_far);
		line_so_far = NULL;
	}
	if (text < end)
		add_to_line(text, end - text);
	fflush(out);
	return (ssize_t)size;
}

/*
 * Mesa has no hook for its log. But at its first message it stores the stream
 * that stderr then names, and glibc lets us assign to that for a moment.
 */
static void stand_in_for_log(void)
{
	const char *path = getenv(FILE_VARIABLE);
	char *saved_path = path ? strdup(path) : NULL;
	FILE *real_stderr = stderr, *file = path ? fopen(path, "we") : NULL;
	FILE *ours = fopencookie(file ? file : stderr, "w",
				 (cookie_io_functions_t){ .write = receive });

	if (ours) {
		setvbuf(ours, NULL, _IONBF, 0);
		if (saved_path)
			unsetenv(FILE_VARIABLE);
		stderr = ours;
		mesa_provoke_error();
		stderr = real_stderr;
		if (saved_path)
			setenv(FILE_VARIABLE, saved_path, 1);
	}
	free(saved_path);
}

void mesa_log_capture(void (*edit)(const char *line, FILE *out))
{
	POSTPONE_CANCELLATION;
	const char *debug = getenv(DEBUG_VARIABLE);

	if (!debug || strstr(debug, "silent"))
		return;
	lock_acquire(&setup_lock);
	if (!has_captured) {
		edit_line = edit;
		stand_in_for_log();
		has_captured = true;
	}
	lock_release(&setup_lock);
}

/* putenv() keeps the address, which tells ours from what the program sets. */
static char silence[] = DEBUG_VARIABLE "=silent";

void mesa_log_hush(void)
{
	const char *names = getenv("GEMGL_NAMES");

	if (!names || strcmp(names, "reuse") != 0)
		return;
	lock_acquire(&setup_lock);
	if (!getenv(DEBUG_VARIABLE))
		putenv(silence);
	lock_release(&setup_lock);
}

void mesa_log_unhush(void)
{
	if (getenv(DEBUG_VARIABLE) != silence + sizeof(DEBUG_VARIABLE))
		return;
	lock_acquire(&setup_lock);
	unsetenv(DEBUG_VARIABLE);
	lock_release(&setup_lock);
}
