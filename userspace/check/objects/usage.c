// SPDX-License-Identifier: MIT
#include "check/objects/usage.h"

#include "check/record/ledger.h"

#define FIRST_INTERVAL_NS 10000

static void halve_resolution(void)
{
	struct sample *samples = ledger->samples;
	uint64_t count = ledger->sample_count;

	for (uint64_t i = 0; i < count; i += 2) {
		struct sample merged = samples[i + 1 < count ? i + 1 : i];

		if (samples[i].most > merged.most)
			merged.most = samples[i].most;
		samples[i / 2] = merged;
	}
	ledger->sample_count = (count + 1) / 2;
	ledger->interval_ns *= 2;
}

void usage_tick(void)
{
	uint64_t bytes = ledger->live.bytes, elapsed;

	ledger->last_ns = session_time_ns();
	elapsed = ledger->last_ns - ledger->first_ns;
	if (!ledger->interval_ns)
		ledger->interval_ns = FIRST_INTERVAL_NS;
	while (elapsed / ledger->interval_ns >= LEDGER_SAMPLES)
		halve_resolution();
	while (ledger->sample_count <= elapsed / ledger->interval_ns)
		ledger->samples[ledger->sample_count++] =
			(struct sample){ bytes, bytes };
}

void usage_change(ledger_ref created, int buffers, int64_t bytes)
{
	struct ledger_stack *stack = ledger_at(created);
	struct sample *sample;

	/* A new peak walks nothing: each stack saves its share when it must. */
	if (stack) {
		if (stack->peak_epoch != ledger->peak_epoch) {
			stack->peak_epoch = ledger->peak_epoch;
			stack->at_peak = stack->live;
		}
		stack->live.buffers += buffers;
		stack->live.bytes += bytes;
	}
	ledger->live.buffers += buffers;
	if (!bytes)
		return;

	usage_tick();
	ledger->live.bytes += bytes;
	sample = &ledger->samples[ledger->sample_count - 1];
	sample->last = ledger->live.bytes;
	if (sample->last > sample->most)
		sample->most = sample->last;
	if (ledger->live.bytes > ledger->peak.bytes) {
		ledger->peak = ledger->live;
		ledger->peak_ns = ledger->last_ns;
		ledger->peak_epoch++;
	}
}
