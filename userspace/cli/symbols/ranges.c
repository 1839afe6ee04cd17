// SPDX-License-Identifier: MIT
#include "cli/symbols/ranges.h"

#include "cli/support/support.h"

struct range {
	uint64_t start, end;
	size_t value;
};

/* The addresses from one start or end of a range up to the next. */
struct piece {
	uint64_t start;
	const struct range *range; /* The first that covers it, or NULL. */
	size_t skip_to; /* The pieces from here to this one have a range. */
};

void ranges_add(struct ranges *ranges, uint64_t start, uint64_t end,
		size_t value)
{
	if (start < end)
		*ARRAY_ADD(ranges->added, ranges->added_count) =
			(struct range){ start, end, value };
}

static int compare_pieces(const void *left, const void *right)
{
	const struct piece *a = left, *b = right;

	return COMPARE(a->start, b->start);
}

/* The last piece that starts at or before @address, or else the first. */
static size_t piece_at(const struct ranges *ranges, uint64_t address)
{
	size_t low = 0, high = ranges->piece_count;

	while (high - low > 1) {
		size_t middle = low + (high - low) / 2;

		if (ranges->pieces[middle].start <= address)
			low = middle;
		else
			high = middle;
	}
	return low;
}

/* Shortens the links on its way, so that nested ranges take no quadratic time. */
static size_t next_uncovered(struct piece *pieces, size_t at)
{
	while (pieces[at].range) {
		size_t next = pieces[at].skip_to;

		if (pieces[next].range)
			pieces[at].skip_to = pieces[next].skip_to;
		at = pieces[at].skip_to;
	}
	return at;
}

static void cut_into_pieces(struct ranges *ranges)
{
	size_t count = 2 * ranges->added_count;
	struct piece *pieces = xzalloc(count * sizeof(*pieces));

	for (size_t i = 0; i < ranges->added_count; i++) {
		pieces[2 * i].start = ranges->added[i].start;
		pieces[2 * i + 1].start = ranges->added[i].end;
	}
	qsort(pieces, count, sizeof(*pieces), compare_pieces);
	ranges->pieces = pieces;
	ranges->piece_count = count;

	/* The last piece starts at the highest end, so it stops each walk. */
	for (size_t i = 0; i < ranges->added_count; i++) {
		const struct range *range = &ranges->added[i];
		size_t at = piece_at(ranges, range->start);

		while (at = next_uncovered(pieces, at),
		       pieces[at].start < range->end) {
			pieces[at].range = range;
			pieces[at].skip_to = at + 1;
		}
	}
}

bool ranges_find(struct ranges *ranges, uint64_t address, size_t *value)
{
	const struct piece *piece;

	if (!ranges->added_count)
		return false;
	if (!ranges->pieces)
		cut_into_pieces(ranges);
	piece = &ranges->pieces[piece_at(ranges, address)];
	if (!piece->range || address < piece->start)
		return false;
	*value = piece->range->value;
	return true;
}

void ranges_clear(struct ranges *ranges)
{
	free(ranges->added);
	free(ranges->pieces);
	*ranges = (struct ranges){};
}
