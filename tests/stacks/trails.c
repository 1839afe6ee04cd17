// SPDX-License-Identifier: MIT
/*
 * Usage: trails-UNWINDER PLUGIN PLUGIN
 * The plugins have a function "call" at one address, with frames of two sizes.
 */
#include <alloca.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "check/stack/modules.h"
#include "check/stack/trail.h"
#include "tap.h"
#include "util/macros.h"

/* Keeps the call before it from being a jump, and functions from being merged. */
#define KEEP(value) __asm__ volatile("" : : "r"(value) : "memory")

typedef void (*call_fn)(void (*function)(void));

static uint64_t latest;

NOINLINE static void take_hash(void)
{
	latest = trail_hash();
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by @depth.
NOINLINE static void descend(int depth, size_t room)
{
	KEEP(alloca(room));
	if (depth)
		descend(depth - 1, room);
	else
		take_hash();
	KEEP(depth);
}

NOINLINE static void from_left(int depth, size_t room)
{
	descend(depth, room);
	KEEP(1);
}

NOINLINE static void from_right(int depth, size_t room)
{
	descend(depth, room);
	KEEP(2);
}

static void test_callers(int depth)
{
	static void (*const volatile callers[])(
		int depth, size_t room) = { from_left, from_left, from_right };
	uint64_t hashes[ARRAY_SIZE(callers)];

	/* Being volatile, the loop is not unrolled into several call sites. */
	for (volatile size_t i = 0; i < ARRAY_SIZE(callers); i++) {
		/* The last two lie at the same addresses on the stack. */
		callers[i](depth, i ? 116 : 16);
		hashes[i] = latest;
	}
	tap_check(hashes[0] && hashes[0] == hashes[1],
		  "a stack is known again, %d calls down", depth);
	tap_check(hashes[2] && hashes[2] != hashes[0],
		  "another caller gives another hash, %d calls down", depth);
}

static void test_unrelated_unload(const char *path)
{
	dlclose(dlopen(path, RTLD_NOW));
	take_hash();
	tap_check(latest, "hashes go on after an unused library is unloaded");
}

/* A walk that took the first plugin's frame size would stop in the second. */
static void test_replaced_plugin(char **paths)
{
	uint64_t hashes[2][2];
	call_fn calls[2];

	for (volatile int i = 0; i < 2; i++) {
		void *plugin = dlopen(paths[i], RTLD_NOW);

		calls[i] = dlsym(plugin, "call");
		calls[i](take_hash);
		hashes[i][0] = latest;
		calls[i](take_hash);
		hashes[i][1] = latest;
		dlclose(plugin);
	}
	tap_check(calls[0] == calls[1] && hashes[0][0] &&
			  hashes[0][0] != hashes[1][0],
		  "a plugin in the place of another is not taken for it");
	tap_check(!hashes[1][0] || hashes[1][0] != hashes[1][1],
		  "and its callers are not taken for each other");
}

static void test_symbols(void)
{
	static const char *const names[] = { "backtrace", "unw_backtrace",
					     "_Unwind_RaiseException" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const struct link_map *map =
			link_map_of(dlsym(RTLD_DEFAULT, names[i]));

		tap_check(!map || !strstr(map->l_name, "/libunwind.so"),
			  "the program does not get libunwind's %s", names[i]);
	}
}

int main(int argc, char **argv)
{
	if (argc != 3)
		return EXIT_FAILURE;
	trail_prepare();
	test_callers(0);
	test_callers(LEDGER_MAX_FRAMES - 4);
	test_symbols();
	test_unrelated_unload(argv[1]);
	test_replaced_plugin(argv + 1);
	return tap_finish();
}
