// SPDX-License-Identifier: MIT
#include "ledger/series.h"

#include "util/macros.h"

static struct usage lower(struct usage a, struct usage b)
{
	return (struct usage){ MIN(a.objects, b.objects),
			       MIN(a.bytes, b.bytes) };
}

static void double_buckets(struct series *series)
{
	uint64_t length = series_length(series);

	for (uint64_t i = 0; i < length; i += 2)
		series->floors[i / 2] =
			lower(series->floors[i],
			      series->floors[MIN(i + 1, length - 1)]);
	series->shift++;
}

void series_extend(struct series *series, uint64_t until, struct usage value)
{
	uint64_t next;

	if (until <= series->ticks)
		return;
	while ((until - 1) >> series->shift >= SERIES_BUCKETS)
		double_buckets(series);
	next = series_length(series);
	if (series->ticks < next << series->shift)
		series->floors[next - 1] =
			lower(series->floors[next - 1], value);
	series->ticks = until;
	while (next < series_length(series))
		series->floors[next++] = value;
}

bool outset_extend(struct outset *outset, uint64_t until, struct usage value)
{
	for (int i = 0; i < OUTSET_MOMENTS; i++) {
		if (!outset->moments[i].until) {
			outset->moments[i] = (struct moment){ until, value };
			return true;
		}
	}
	return false;
}

void series_apply_outset(struct series *series, const struct outset *outset)
{
	for (int i = OUTSET_MOMENTS; i--;) {
		const struct moment *moment = &outset->moments[i];
		uint64_t until = MIN(moment->until, series->ticks);
		uint64_t whole = until >> series->shift;

		for (uint64_t bucket = 0; bucket < whole; bucket++)
			series->floors[bucket] = moment->value;
		if (until > whole << series->shift)
			series->floors[whole] =
				lower(series->floors[whole], moment->value);
	}
}
