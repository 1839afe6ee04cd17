// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "tap.h"

static unsigned int count, failures;

__attribute__((format(printf, 1, 0))) static void end_line(const char *format,
							   va_list arguments)
{
	vprintf(format, arguments);
	putchar('\n');
	fflush(stdout);
}

bool tap_check(bool passed, const char *format, ...)
{
	va_list arguments;

	failures += !passed;
	printf("%s %u - ", passed ? "ok" : "not ok", ++count);
	va_start(arguments, format);
	end_line(format, arguments);
	va_end(arguments);
	return passed;
}

void tap_note(const char *format, ...)
{
	va_list arguments;

	fputs("# ", stdout);
	va_start(arguments, format);
	end_line(format, arguments);
	va_end(arguments);
}

int tap_finish(void)
{
	printf("1..%u\n", count);
	fflush(stdout);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
