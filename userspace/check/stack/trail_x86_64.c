// SPDX-License-Identifier: MIT
/*
 * Trails on x86-64, from the rule that .eh_frame gives for each return address.
 * libunwind works in the same way, but with it the checker would cost more
 * than twice what Mesa does; Documentation/performance.md has the figures.
 */
#include "check/stack/trail.h"

#include "check/record/lookup.h"
#include "check/stack/cfi.h"
#include "check/stack/modules.h"
#include "util/macros.h"

#define KNOWN_BITS 13

/* A cache of the rules, by return address. A new entry evicts the old one. */
static struct known_call {
	uintptr_t address;
	int32_t cfa_offset;
	int16_t rbp_offset;
	uint8_t base;
	bool is_hidden;
} known[1 << KNOWN_BITS];
static uint64_t known_unloads;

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

/* Generated code gets no rule, because it may be replaced at any time. */
COLD static void learn(struct known_call *call, uintptr_t address)
{
	const struct link_map *map = link_map_of((void *)(address - 1));
	struct cfi_step step = { .base = CFI_UNKNOWN };

	if (map)
		step = cfi_step_at(address - 1);
	*call = (struct known_call){ address, step.cfa_offset, step.rbp_offset,
				     step.base, module_is_hidden(map) };
}

NOINLINE __attribute__((no_sanitize("address", "thread"))) uint64_t
trail_hash(void)
{
	/* The builtin forces a frame pointer, which leads to our caller. */
	const uintptr_t *frame = __builtin_frame_address(0);
	uintptr_t rbp = frame[0], address = frame[1];
	uintptr_t rsp = (uintptr_t)(frame + 2);
	uint64_t hash = forget_what_was_unloaded();

	for (int depth = 0; address && depth < LEDGER_MAX_FRAMES;) {
		struct known_call *call = &known[address * 0x9e3779b97f4a7c15 >>
						 (64 - KNOWN_BITS)];

		if (unlikely(call->address != address))
			learn(call, address);
		if (depth || !call->is_hidden) {
			hash = hash_word(hash, address);
			depth++;
		}
		if (call->base == CFI_OUTERMOST)
			break;
		if (call->base == CFI_UNKNOWN)
			return depth == LEDGER_MAX_FRAMES ? hash : 0;
		rsp = (call->base == CFI_RSP ? rsp : rbp) + call->cfa_offset;
		if (call->rbp_offset)
			rbp = *(const uintptr_t *)(rsp + call->rbp_offset);
		address = ((const uintptr_t *)rsp)[-1];
	}
	return hash;
}
