// SPDX-License-Identifier: MIT
#include "cli/support/progress.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "util/clock.h"

#define SECOND_NS 1000000000ull
#define SHORT_WAIT_NS (SECOND_NS / 2)
#define REDRAW_NS (SECOND_NS / 10)
#define MAX_COLUMNS 160

static enum wait current;
static uint64_t began_ns, drawn_ns;
static char text[MAX_COLUMNS];
static char drawn[MAX_COLUMNS + 1];
/* While it is false, a handler touches none of the above. */
static atomic_bool has_text;
/* The program's last line may lack its end, and must not be drawn over. */
static bool needs_new_line;

static void put(const char *bytes, size_t size)
{
	if (write(STDERR_FILENO, bytes, size) < 0)
		current = WAIT_NONE;
}

/* A line that wraps could not be redrawn. */
static size_t usable_columns(void)
{
	struct winsize size = {};

	ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
	return MIN(size.ws_col ?: 80, MAX_COLUMNS) - 1;
}

/* Blanks cover the old line, so that it takes no escape sequence. */
static void replace_line(const char *line)
{
	size_t length = strlen(line), width = MAX(length, strlen(drawn));
	char bytes[MAX_COLUMNS + 1];

	memset(stpcpy(bytes, line), ' ', width - length);
	bytes[width] = '\r';
	if (needs_new_line)
		put("\n", 1);
	needs_new_line = false;
	put("\r", 1);
	put(bytes, width + 1);
	memcpy(drawn, line, length + 1);
}

/* As printf() is not for a signal handler. */
static char *append_number(char *at, uint32_t number)
{
	if (number >= 10)
		at = append_number(at, number / 10);
	*at = (char)('0' + number % 10);
	return at + 1;
}

static bool is_in_background(void)
{
	pid_t foreground = tcgetpgrp(STDERR_FILENO);

	return foreground > 0 && foreground != getpgrp();
}

void progress_begin(enum wait wait)
{
	current = isatty(STDERR_FILENO) ? wait : WAIT_NONE;
	began_ns = monotonic_ns();
	drawn_ns = 0;
	needs_new_line = wait == WAIT_FOR_SYMBOLS;
}

void progress_set(enum wait wait, const char *format, ...)
{
	va_list args;

	if (wait != current)
		return;
	has_text = false;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	/* It may name a program's file, and each byte must take one column. */
	for (char *at = text; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = '?';
	has_text = true;
}

void progress_draw(void)
{
	char line[sizeof(text) + sizeof("gemgl:  (4294967295 s)")], *end;
	uint64_t now_ns = monotonic_ns();

	if (!has_text || now_ns - drawn_ns < REDRAW_NS || is_in_background() ||
	    (current == WAIT_FOR_SYMBOLS && now_ns - began_ns < SHORT_WAIT_NS))
		return;
	end = stpcpy(stpcpy(stpcpy(line, "gemgl: "), text), " (");
	stpcpy(append_number(end, (now_ns - began_ns) / SECOND_NS), " s)");
	line[usable_columns()] = 0;
	if (strcmp(line, drawn) != 0)
		replace_line(line);
	drawn_ns = now_ns;
}

void progress_erase(void)
{
	has_text = false;
	if (*drawn)
		replace_line("");
}

void progress_end(void)
{
	progress_erase();
	current = WAIT_NONE;
}
