// SPDX-License-Identifier: MIT
#include "renderer/errors.h"

#include <stdio.h>
#include <string.h>

#define QUOTE(number) #number
#define TEXT_OF(macro) QUOTE(macro)

const char *mesa_message_cause(const char *text, bool maybe_inside_begin)
{
	const char *in = strstr(text, " in ");

	/* Mesa has one text for every command that its dispatch table lacks. */
	if (maybe_inside_begin &&
	    (strstr(text, "unsupported function called") ||
	     strstr(text, "(invalid call)")))
		return "not allowed inside glBegin/glEnd, or not supported";
	return in ? in + strlen(" in ") : text;
}

bool mesa_message_put_name(const char *text, GLuint name, char *rewritten,
			   size_t room)
{
	static const char number[] = TEXT_OF(MESA_NO_SUCH_BUFFER);
	const char *found = strstr(text, number);

	if (found)
		snprintf(rewritten, room, "%.*s%u%s", (int)(found - text), text,
			 name, found + strlen(number));
	return found;
}
