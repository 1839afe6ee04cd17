// SPDX-License-Identifier: MIT
/*
 * Trails from the rule that .eh_frame gives for each return address.
 * libunwind works in the same way, but with it the checker would cost more
 * than twice what Mesa does; Documentation/performance.md has the figures.
 */
#include "check/stack/trail.h"

#include <gnu/libc-version.h>

#include "check/record/lookup.h"
#include "check/stack/cfi.h"
#include "check/stack/machine.h"
#include "check/stack/modules.h"
#include "util/macros.h"

#define KNOWN_BITS 13
#define SET_BITS 5
#define WAYS 4
#define MAX_WORDS (2 * LEDGER_MAX_FRAMES)

#define READS_STACK __attribute__((no_sanitize("address", "thread")))

/* A cache of the rules, by return address. A new entry evicts the old one. */
static struct known_call {
	uintptr_t address;
	int32_t cfa_offset, ra_offset, fp_offset;
	uint8_t base;
	bool is_hidden : 1;
	bool may_unload : 1;
} known[1 << KNOWN_BITS];
static uint64_t known_unloads;

struct word {
	const uintptr_t *place;
	uintptr_t value;
};

/*
 * Recent walks, by the frame that they began at, with every word of the stack that
 * they read. To compare those words is several times quicker than to walk again.
 */
static struct walk {
	const uintptr_t *frame; /* NULL if it cannot be repeated. */
	uint64_t unloads, hash;
	bool may_unload; /* Otherwise @unloads, which is slow to ask for, is moot. */
	size_t count;
	struct word words[MAX_WORDS];
} walks[1 << SET_BITS][WAYS];

static size_t scatter(uintptr_t address, unsigned int bits)
{
	return address * 0x9e3779b97f4a7c15 >> (64 - bits);
}

void trail_prepare(void)
{
}

/*
 * After a dlclose(), other code may take an address. Returns the count of
 * unloads, which seeds the hash so that no earlier hash comes up again.
 */
static uint64_t forget_what_was_unloaded(void)
{
	uint64_t unloads = modules_count_unloads();

	for (size_t i = 0; unloads != known_unloads && i < ARRAY_SIZE(known);
	     i++)
		if (known[i].address)
			known[i].address = 0;
	return known_unloads = unloads;
}

/* The program, which is first in the loader's list, libc and our own code stay. */
static bool may_unload(const struct link_map *map)
{
	return !map || (map->l_prev && !module_is_hidden(map) &&
			map != link_map_of(gnu_get_libc_version()));
}

/* Generated code gets no rule, because it may be replaced at any time. */
COLD static void learn(struct known_call *call, uintptr_t address)
{
	const struct link_map *map = link_map_of((void *)(address - 1));
	struct cfi_step step = { .base = CFI_UNKNOWN };

	if (map)
		step = cfi_step_at(address - 1);
	*call = (struct known_call){
		.address = address,
		.cfa_offset = step.cfa_offset,
		.ra_offset = step.ra_offset,
		.fp_offset = step.fp_offset,
		.base = step.base,
		.is_hidden = module_is_hidden(map),
		.may_unload = may_unload(map),
	};
}

READS_STACK static uintptr_t read_word(struct walk *walk,
				       const uintptr_t *place)
{
	if (walk->count < MAX_WORDS)
		walk->words[walk->count] = (struct word){ place, *place };
	walk->count++;
	return *place;
}

/* The frame pointer's register may hold data, so it is read only when needed. */
READS_STACK static uint64_t walk_from(struct walk *walk, const uintptr_t *frame,
				      uintptr_t sp, uint64_t hash)
{
	const uintptr_t *fp_place = frame;
	uintptr_t address = code_address(read_word(walk, frame + 1));

	for (int depth = 0; address && depth < LEDGER_MAX_FRAMES;) {
		struct known_call *call = &known[scatter(address, KNOWN_BITS)];

		if (unlikely(call->address != address))
			learn(call, address);
		walk->may_unload |= call->may_unload;
		if (depth || !call->is_hidden) {
			hash = hash_word(hash, address);
			depth++;
		}
		if (call->base == CFI_OUTERMOST)
			break;
		if (call->base == CFI_UNKNOWN)
			return depth == LEDGER_MAX_FRAMES ? hash : 0;
		if (call->base == CFI_FP)
			sp = read_word(walk, fp_place);
		sp += call->cfa_offset;
		if (call->fp_offset)
			fp_place = (const uintptr_t *)(sp + call->fp_offset);
		address = code_address(read_word(
			walk, (const uintptr_t *)(sp + call->ra_offset)));
	}
	return hash;
}

/* The same words lay on this stack before, so they are safe to read. */
READS_STACK static bool would_repeat(const struct walk *walk)
{
	for (const struct word *word = walk->words;
	     word < walk->words + walk->count; word++)
		if (*word->place != word->value)
			return false;
	return !walk->may_unload || walk->unloads == forget_what_was_unloaded();
}

NOINLINE READS_STACK uint64_t trail_hash(void)
{
	static unsigned int turn;
	/* The builtin forces a frame pointer, which leads to our caller. */
	const uintptr_t *frame = __builtin_frame_address(0);
	struct walk *set = walks[scatter((uintptr_t)frame, SET_BITS)], *walk;

	for (walk = set; walk < set + WAYS; walk++)
		if (walk->frame == frame && would_repeat(walk))
			return walk->hash;

	walk = &set[turn++ % WAYS];
	walk->count = 0;
	walk->may_unload = false;
	walk->unloads = forget_what_was_unloaded();
	walk->hash = walk_from(walk, frame, callers_stack(), walk->unloads);
	walk->frame = walk->hash && walk->count <= MAX_WORDS ? frame : NULL;
	return walk->hash;
}
