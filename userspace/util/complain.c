// SPDX-License-Identifier: MIT
#include "util/complain.h"

#include <stdarg.h>
#include <stdio.h>

#include "util/cancel.h"

void complain(const char *format, ...)
{
	POSTPONE_CANCELLATION;
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fprintf(stderr, "gemgl: %s\n", text);
}
