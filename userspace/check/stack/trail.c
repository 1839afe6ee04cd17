// SPDX-License-Identifier: MIT
#include "check/stack/trail.h"

#ifdef __x86_64__

#include "check/record/lookup.h"
#include "check/stack/cfi.h"
#include "check/stack/modules.h"

#define KNOWN_BITS 13

/* By return address. One that collides with another takes its place. */
static struct known_call {
	uintptr_t address;
	int32_t cfa_offset;
	int16_t rbp_offset;
	uint8_t base;
	bool is_hidden;
} known[1 << KNOWN_BITS];
static uint64_t known_unloads;

static int read_unloads(struct dl_phdr_info *info, size_t size, void *unloads)
{
	*(uint64_t *)unloads = info->dlpi_subs;
	return 1;
}

/* After a dlclose(), an address may come to mean other code. */
static uint64_t forget_what_was_unloaded(void)
{
	uint64_t unloads = 0;

	dl_iterate_phdr(read_unloads, &unloads);
	for (size_t i = 0; unloads != known_unloads && i < ARRAY_SIZE(known);
	     i++)
		if (known[i].address)
			known[i].address = 0;
	return known_unloads = unloads;
}

/* Generated code may be replaced at any time, so nothing is learnt of it. */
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
	/* Asking for it gives this function a frame pointer. */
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

#else

uint64_t trail_hash(void)
{
	return 0;
}

#endif
