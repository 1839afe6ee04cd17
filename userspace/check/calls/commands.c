// SPDX-License-Identifier: MIT
#include "check/calls/commands.h"

#include <stdlib.h>
#include <string.h>

#include "check/calls/call.h"
#include "check/calls/wrappers.h"

#define NAME(kind, result, name, parameters, arguments) #name,
static const char *const names[] = { ALL_COMMANDS(NAME) };

const char *command_name(uint32_t command)
{
	return names[command];
}

const char *command_in_progress(void)
{
	return this_call.frame ? names[this_call.command] : NULL;
}

static int compare(const void *name, const void *entry)
{
	return strcmp(name, *(const char *const *)entry);
}

void *command_wrap(const char *name, void *function)
{
	const char *const *found =
		bsearch(name, names, COMMAND_COUNT, sizeof(*names), compare);
	size_t command;

	if (!found || !function)
		return function;
	command = found - names;
	/* EGL and GLX both look commands up. Keep the first: it may be in use. */
	if (!wrapped[command])
		wrapped[command] = function;
	return wrappers[command];
}
