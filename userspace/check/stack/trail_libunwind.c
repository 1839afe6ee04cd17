// SPDX-License-Identifier: MIT
/*
 * Trails from libunwind, for the architectures that have no code of their own.
 *
 * libunwind also exports backtrace() and the _Unwind functions behind C++
 * exceptions. If the checker were linked to it, preloading the checker would
 * put those in front of the program's. So it is opened with RTLD_LOCAL.
 */
#include "check/stack/trail.h"

#include <dlfcn.h>

#include "check/record/lookup.h"
#include "check/stack/modules.h"
#include "util/macros.h"

/* The frames of the checker and the library come before the program's. */
#define MAX_HIDDEN_FRAMES 24
#define MAX_FRAMES (MAX_HIDDEN_FRAMES + LEDGER_MAX_FRAMES)

static int (*_Atomic trace)(void **addresses, int size);

/*
 * libunwind remembers the layout of a frame by its return address, in a cache
 * that unw_flush_cache() does not reach. If other code took such an address,
 * it would give wrong stacks. So it is not used again once a module that it has
 * seen is gone.
 */
static struct traced_module {
	const struct link_map *map;
	const void *code;
	uint64_t build_id;
} traced[256];
static size_t traced_count;
static uint64_t known_unloads;
static bool is_stale;

/* The hashes that accept_trail() has passed lately. */
static uint64_t accepted[4096];

void trail_prepare(void)
{
	void *library = dlopen("libunwind.so.8", RTLD_NOW | RTLD_LOCAL);

	trace = library ? dlsym(library, "unw_backtrace") : NULL;
	if (!trace)
		dlerror(); /* The program must not find our error there. */
}

/* A library with no build ID cannot be told from a new build in its place. */
static bool is_still_loaded(const struct traced_module *module)
{
	return link_map_of(module->code) == module->map &&
	       module_build_id(module->code) == module->build_id &&
	       (module->build_id || !*module->map->l_name);
}

static bool remember_module(const struct link_map *map, const void *code)
{
	for (size_t i = 0; i < traced_count; i++)
		if (traced[i].map == map)
			return true;
	if (traced_count == ARRAY_SIZE(traced))
		return false;
	traced[traced_count++] =
		(struct traced_module){ map, code, module_build_id(code) };
	return true;
}

/* False if these addresses may not stand for all that a ledger records. */
COLD static bool accept_trail(void *const *addresses, int count)
{
	bool has_generated_code = false;
	int hidden = 0;

	for (int i = 0; i < count; i++) {
		const char *code = (const char *)addresses[i] - 1;
		const struct link_map *map = link_map_of(code);

		if (!map)
			has_generated_code = true;
		else if (!remember_module(map, code))
			is_stale = true;
		if (hidden == i && module_is_hidden(map))
			hidden++;
	}
	return !has_generated_code && count > 0 && hidden <= MAX_HIDDEN_FRAMES;
}

uint64_t trail_hash(void)
{
	uint64_t hash = modules_count_unloads(), *slot;
	void *addresses[MAX_FRAMES];
	int count;

	for (size_t i = 0; hash != known_unloads && i < traced_count; i++)
		is_stale = is_stale || !is_still_loaded(&traced[i]);
	known_unloads = hash;
	if (!trace || is_stale)
		return 0;

	count = trace(addresses, MAX_FRAMES);
	for (int i = 0; i < count; i++)
		hash = hash_word(hash, (uintptr_t)addresses[i]);
	slot = &accepted[hash % ARRAY_SIZE(accepted)];
	if (*slot != hash && !accept_trail(addresses, count))
		return 0;
	return *slot = hash;
}
