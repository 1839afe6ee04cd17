// SPDX-License-Identifier: MIT
#include "check/journal/budget.h"

#include "check/record/findings.h"
#include "util/pool.h"

#define MOST_SAVED (1ull << 30)
#define INCOME (64 << 10) /* For each request. */
#define MOST_COPIED (512ull << 20) /* At one time. */

/* New pages cost more than the copy, so one block of each order is kept. */
#define LARGEST_SPARE 23

static uint64_t saved = MOST_SAVED, copied;
static unsigned char *spares[LARGEST_SPARE + 1];

bool budget_spend(uint64_t bytes)
{
	saved = MIN(saved + INCOME, MOST_SAVED);
	if (bytes <= saved) {
		saved -= bytes;
		return true;
	}
	findings_note(
		"large maps and storage blocks were compared only now and then, so some races, missing flushes and missing barriers may not have been seen");
	return false;
}

static unsigned int order_of(uint64_t size)
{
	return 64 - __builtin_clzll(MAX(size, 2) - 1);
}

unsigned char *copy_alloc(uint64_t size)
{
	unsigned int order = order_of(size);
	unsigned char *copy = NULL;

	if (size <= MOST_COPIED - copied && order <= LARGEST_SPARE) {
		copy = spares[order] ?: pool_alloc(BIT(order));
		spares[order] = NULL;
	} else if (size <= MOST_COPIED - copied) {
		copy = pool_alloc(size);
	}
	if (copy)
		copied += size;
	else
		findings_note(
			"some maps or storage blocks were too large to copy, so writes to them were not seen");
	return copy;
}

void copy_free(unsigned char *copy, uint64_t size)
{
	unsigned int order = order_of(size);

	copied -= size;
	if (order > LARGEST_SPARE)
		pool_free(copy, size);
	else if (spares[order])
		pool_free(copy, BIT(order));
	else
		spares[order] = copy;
}
