// SPDX-License-Identifier: MIT
#include "check/stack.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unwind.h>

#include "check/ledger.h"

/* Recursion can make stacks without end. Past this many they are cut short. */
#define MAX_FULL_STACKS 32768
#define SHORT_STACK_FRAMES 2

struct walk {
	bool wait_for_signal_frame;
	const struct link_map *last_map; /* Neighbours mostly share a module. */
	const struct ledger_module *last_module;
	uint64_t hash;
	uint32_t depth, max_depth;
	struct ledger_frame frames[LEDGER_MAX_FRAMES];
};

static struct lookup modules; /* By load address and name. */
static struct lookup stacks; /* By hash. */
static const struct link_map *_Atomic hidden[2];

static const struct link_map *link_map_of(const void *code)
{
#ifdef DLFO_EH_SEGMENT_TYPE
	/* From glibc 2.35 on. Unlike dladdr(), it takes no lock. */
	struct dl_find_object found;

	return _dl_find_object((void *)code, &found) ? NULL :
						       found.dlfo_link_map;
#else
	void *map;
	Dl_info info;

	return dladdr1(code, &info, &map, RTLD_DL_LINKMAP) ? map : NULL;
#endif
}

void stack_hide_module(const void *code)
{
	hidden[0] = link_map_of(&stacks);
	hidden[1] = link_map_of(code);
}

static const struct ledger_module *add_module(const char *path)
{
	size_t size = strlen(path) + 1;
	struct ledger_module *module =
		ledger_alloc(RECORD_MODULE, sizeof(*module) + size);
	struct stat file;

	if (!module)
		return NULL;
	memcpy(module->path, path, size);
	/* Without its folder, which for some programs is new in each run. */
	module->path_hash = hash_text(0, basename(path));
	if (!stat(path, &file)) {
		module->file_size = file.st_size;
		module->modified_ns = file.st_mtim.tv_sec * 1000000000ull +
				      file.st_mtim.tv_nsec;
	}
	return module;
}

/* The loader's name for a module may be empty or relative; the kernel's is not. */
static const struct ledger_module *add_module_at(uintptr_t address,
						 const char *loader_name)
{
	static char line[PATH_MAX + 256];
	FILE *maps = fopen("/proc/self/maps", "re");
	const char *path = NULL;

	while (maps && !path && fgets(line, sizeof(line), maps)) {
		char *rest;
		uintptr_t start = strtoull(line, &rest, 16);

		if (address >= start && address < strtoull(rest + 1, NULL, 16))
			path = strchr(line, '/');
	}
	if (maps)
		fclose(maps);
	line[strcspn(line, "\n")] = 0;
	/* It does spell a newline in a name as \012. */
	for (char *at = line; path && (at = strstr(at, "\\012"));) {
		*at++ = '\n';
		memmove(at, at + 3, strlen(at + 3) + 1);
	}
	return add_module(path ? path : loader_name);
}

static const struct ledger_module *module_of(const struct link_map *map,
					     uintptr_t address)
{
	/* After dlclose(), another module may get the same link map. */
	struct lookup_key key =
		LOOKUP_KEY((uintptr_t)map->l_ld, hash_text(0, map->l_name));
	const struct ledger_module *module =
		ledger_at(lookup_get(&modules, key));

	if (!module && (module = add_module_at(address, map->l_name)))
		ledger_index(&modules, key, module->head.ref);
	return module;
}

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *context, void *arg)
{
	struct walk *walk = arg;
	struct ledger_frame *frame = &walk->frames[walk->depth];
	int interrupted = 0;
	uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
	const struct link_map *map;

	if (!address)
		return _URC_END_OF_STACK;
	if (walk->wait_for_signal_frame && !interrupted)
		return _URC_NO_REASON;
	walk->wait_for_signal_frame = false;

	/* A return address may already belong to the next line. */
	address -= !interrupted;
	map = link_map_of((void *)address);
	if (!walk->depth && map && (map == hidden[0] || map == hidden[1]))
		return _URC_NO_REASON;

	if (map != walk->last_map) {
		walk->last_map = map;
		walk->last_module = map ? module_of(map, address) : NULL;
	}
	*frame = (struct ledger_frame){ .address = address };
	/* Generated code moves from run to run, so it is not in the hash. */
	if (map && walk->last_module) {
		frame->module = walk->last_module->head.ref;
		frame->address -= map->l_addr;
		walk->hash =
			hash_word(walk->hash, walk->last_module->path_hash);
		walk->hash = hash_word(walk->hash, frame->address);
	}
	return ++walk->depth < walk->max_depth ? _URC_NO_REASON :
						 _URC_END_OF_STACK;
}

static ledger_ref capture(bool from_signal, uint32_t max_depth)
{
	struct walk walk = {
		.wait_for_signal_frame = from_signal,
		.hash = 1,
		.max_depth = max_depth,
	};
	struct ledger_stack *stack;
	ledger_ref known;
	size_t size;

	_Unwind_Backtrace(add_frame, &walk);
	known = lookup_get(&stacks, LOOKUP_KEY(walk.hash, 0));
	if (known || (stacks.count >= MAX_FULL_STACKS &&
		      walk.depth > SHORT_STACK_FRAMES))
		return known;

	size = walk.depth * sizeof(walk.frames[0]);
	stack = ledger_alloc(RECORD_STACK, sizeof(*stack) + size);
	if (!stack)
		return 0;
	stack->hash = walk.hash;
	stack->depth = walk.depth;
	memcpy(stack->frames, walk.frames, size);
	ledger_index(&stacks, LOOKUP_KEY(walk.hash, 0), stack->head.ref);
	return stack->head.ref;
}

static ledger_ref capture_full_or_short(bool from_signal)
{
	ledger_ref stack = capture(from_signal, LEDGER_MAX_FRAMES);

	return stack ? stack : capture(from_signal, SHORT_STACK_FRAMES);
}

ledger_ref stack_of_call(void)
{
	return capture_full_or_short(false);
}

ledger_ref stack_of_fault(void)
{
	return capture_full_or_short(true);
}

void stack_forget(void)
{
	lookup_clear(&modules);
	lookup_clear(&stacks);
}
