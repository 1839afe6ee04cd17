// SPDX-License-Identifier: MIT
/*
 * Every GL entry point of libglvnd jumps through the thread's dispatch table,
 * and threads with no context share one table of functions that do nothing.
 * Taking over its slots catches a call however the
 * program came by the entry point: linking, dlsym() or any GetProcAddress.
 * Calls with a context cost nothing, and no pointer that a program sees changes.
 */
#include "check/dispatch.h"

#include <dlfcn.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check/calls/commands.h"
#include "check/calls/wrappers.h"
#include "check/record/lookup.h"
#include "ledger/facts.h"
#include "util/macros.h"

/* More than libglvnd has: some 3,300 fixed slots and 4,096 for later names. */
#define SLOT_COUNT 16384

static void (*report_command)(enum kind kind, const char *command);
static entry_point do_nothing;
static void *glvnd;
static unsigned int buffer_slot; /* Of glDeleteBuffers(). */

/* Deleting name 0 does nothing, with a context or without. */
static bool deletes_nothing(enum kind kind, const char *command,
			    uintptr_t first, uintptr_t second)
{
	if (strncmp(command, "glDelete", strlen("glDelete")) != 0)
		return false;
	switch (kind) {
	case NO_OBJECT:
		return false;
	case KIND_SYNC:
		return !first;
	case KIND_SHADER:
	case KIND_PROGRAM:
		return !(uint32_t)first;
	case KIND_LIST:
		return !(uint32_t)second ||
		       (!(uint32_t)first && (uint32_t)second == 1);
	default:
		return names_are_zero((int32_t)first, (const uint32_t *)second);
	}
}

#define KIND_OF(kind, ...) kind,
static const uint8_t kind_of[] = { ALL_COMMANDS(KIND_OF) };

/* The arguments mean something only if the command has them. */
static intptr_t caught(uintptr_t first, uintptr_t second, uint32_t command)
{
	const char *name = command_name(command);

	if (!deletes_nothing(kind_of[command], name, first, second))
		report_command(kind_of[command], name);
	return do_nothing(first, second);
}

static unsigned int last_answer;

static intptr_t answer(uintptr_t first, uintptr_t second, uint32_t catcher)
{
	return last_answer = catcher;
}

/*
 * libglvnd does not tell a command's slot. So ask each entry point, through a
 * table whose slots answer with one digit of their index. The catchers know their
 * own numbers, so they serve as the digits.
 */
static bool find_slots(entry_point **thread_table, const entry_point *entries,
		       unsigned int *slots)
{
	entry_point *probe = pages_alloc(SLOT_COUNT * sizeof(*probe));
	entry_point *saved = *thread_table;

	if (!probe)
		return false;
	*thread_table = probe;
	on_caught = answer;
	for (size_t unit = 1; unit < SLOT_COUNT; unit *= COMMAND_COUNT) {
		for (size_t slot = 0; slot < SLOT_COUNT; slot++)
			probe[slot] = catchers[slot / unit % COMMAND_COUNT];
		for (size_t i = 0; i < COMMAND_COUNT; i++) {
			entries[i](0, 0);
			slots[i] += last_answer * unit;
		}
	}
	*thread_table = saved;
	munmap(probe, SLOT_COUNT * sizeof(*probe));
	return true;
}

/* The pages stay writable: we cannot know what else is on them. */
static bool make_writable(entry_point *table, const unsigned int *slots)
{
	char *start = (char *)table - (uintptr_t)table % getpagesize();
	unsigned int last = 0;

	for (size_t i = 0; i < COMMAND_COUNT; i++)
		if (slots[i] > last)
			last = slots[i];
	return !mprotect(start, (char *)&table[last + 1] - start,
			 PROT_READ | PROT_WRITE);
}

bool dispatch_intercept(void (*report)(enum kind kind, const char *command))
{
	/* Loaded here and for good, since the program may dlopen() GL later. */
	void *library = dlopen("libGLdispatch.so.0", RTLD_LAZY | RTLD_NODELETE);
	entry_point (*get_entry)(const char *name);
	entry_point entries[COMMAND_COUNT], **thread_table;
	unsigned int slots[COMMAND_COUNT] = {};

	if (!library)
		return false;
	get_entry = dlsym(library, "__glDispatchGetProcAddress");
	thread_table = dlsym(library, "_glapi_tls_Current");
	if (!get_entry || !thread_table)
		return false;
	for (size_t i = 0; i < COMMAND_COUNT; i++)
		if (!(entries[i] = get_entry(command_name(i))))
			return false;
	if (!find_slots(thread_table, entries, slots) ||
	    !make_writable(*thread_table, slots))
		return false;

	report_command = report;
	on_caught = caught;
	do_nothing = (*thread_table)[slots[0]];
	for (size_t i = 0; i < COMMAND_COUNT; i++)
		(*thread_table)[slots[i]] = catchers[i];
	buffer_slot = slots[COMMAND_glDeleteBuffers];
	glvnd = library;
	return true;
}

const void *dispatch_current_command(void)
{
	static _Thread_local entry_point **thread_table
		__attribute__((tls_model("initial-exec")));

	if (!thread_table && glvnd)
		thread_table = dlsym(glvnd, "_glapi_tls_Current");
	return thread_table ? (const void *)(*thread_table)[buffer_slot] : NULL;
}
