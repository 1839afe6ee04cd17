// SPDX-License-Identifier: MIT
#include "check/calls/wrappers.h"

#include <stddef.h>

#include "check/calls/call.h"
#include "check/stack/machine.h"

_Thread_local struct call this_call;
void *wrapped[COMMAND_COUNT];
intptr_t (*on_caught)(uintptr_t first, uintptr_t second, uint32_t command);

#define DEFINE_WRAPPER(kind, result, name, parameters, arguments)          \
	static result GLAPIENTRY wrap_##name parameters                    \
	{                                                                  \
		__attribute__((cleanup(leave_call), unused)) char scope;   \
                                                                           \
		this_call.frame = __builtin_frame_address(0);              \
		this_call.callers_stack = callers_stack();                 \
		this_call.command = COMMAND_##name;                        \
		this_call.error = 0;                                       \
		return ((__typeof__(&wrap_##name))wrapped[COMMAND_##name]) \
			arguments;                                         \
	}

#define DEFINE_CATCHER(kind, result, name, ...)                         \
	static intptr_t catch_##name(uintptr_t first, uintptr_t second) \
	{                                                               \
		return on_caught(first, second, COMMAND_##name);        \
	}

/* As a cleanup, it lets one form do for commands with a result and without. */
static inline __attribute__((always_inline)) void leave_call(const char *scope)
{
	this_call.frame = NULL;
}

ALL_COMMANDS(DEFINE_WRAPPER)
ALL_COMMANDS(DEFINE_CATCHER)

#define WRAPPER(kind, result, name, ...) wrap_##name,
void *const wrappers[COMMAND_COUNT] = { ALL_COMMANDS(WRAPPER) };

#define CATCHER(kind, result, name, ...) catch_##name,
const entry_point catchers[COMMAND_COUNT] = { ALL_COMMANDS(CATCHER) };
