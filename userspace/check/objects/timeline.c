// SPDX-License-Identifier: MIT
#include "check/objects/timeline.h"

#include "check/record/ledger.h"

#define FIRST_INTERVAL_NS 10000

static void halve_resolution(struct ledger_timeline *timeline)
{
	struct sample *samples = timeline->samples;
	uint64_t count = timeline->count;

	for (uint64_t i = 0; i < count; i += 2) {
		struct sample merged = samples[i + 1 < count ? i + 1 : i];

		if (samples[i].most > merged.most)
			merged.most = samples[i].most;
		samples[i / 2] = merged;
	}
	timeline->count = (count + 1) / 2;
	timeline->interval_ns *= 2;
}

void timeline_extend(ledger_ref ref)
{
	struct ledger_timeline *timeline = ledger_at(ref);
	uint64_t elapsed = ledger->last_ns - ledger->first_ns, value;

	if (!timeline)
		return;
	value = timeline->count ? timeline->samples[timeline->count - 1].last :
				  0;
	while (elapsed >= LEDGER_SAMPLES * timeline->interval_ns)
		halve_resolution(timeline);
	while (timeline->count * timeline->interval_ns <= elapsed)
		timeline->samples[timeline->count++] =
			(struct sample){ value, value };
}

void timeline_set(ledger_ref *ref, uint64_t value)
{
	struct ledger_timeline *timeline = ledger_at(*ref);
	struct sample *sample;

	if (!timeline) {
		timeline = ledger_alloc(RECORD_TIMELINE, sizeof(*timeline));
		if (!timeline)
			return;
		timeline->interval_ns = FIRST_INTERVAL_NS;
		*ref = timeline->head.ref;
	}
	timeline_extend(*ref);
	sample = &timeline->samples[timeline->count - 1];
	sample->last = value;
	sample->most = MAX(sample->most, value);
}
