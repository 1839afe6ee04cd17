// SPDX-License-Identifier: MIT
#include "check/sync/exports.h"

#include "check/record/findings.h"

#define MAX_EXPORTS 64

static struct export exports[MAX_EXPORTS];
static uint64_t export_count;
/* Covers those that were overwritten, whose return can no longer be seen. */
static struct clock forgotten;

static uint32_t exports_kept(void)
{
	return MIN(export_count, MAX_EXPORTS);
}

struct export *exports_find(uint64_t id)
{
	for (uint32_t i = 0; id && i < exports_kept(); i++)
		if (exports[i].id == id)
			return &exports[i];
	return NULL;
}

void exports_add(uint64_t id, const struct call *made,
		 const struct clock *clock)
{
	struct export *export = exports_find(id);

	if (!export) {
		export = &exports[export_count % MAX_EXPORTS];
		for (size_t i = 0;
		     export_count >= MAX_EXPORTS && i < MAX_QUEUES; i++)
			forgotten.of[i] =
				MAX(forgotten.of[i], export->clock.of[i]);
		export_count++;
		*export = (struct export){ id, 0, *made, *clock };
	}
	export->descriptors++;
}

bool exports_excuse(const struct queue *queue, uint64_t time)
{
	bool covered = time <= forgotten.of[queue->slot];

	for (uint32_t i = 0; !covered && i < exports_kept(); i++)
		covered = exports[i].descriptors &&
			  time <= exports[i].clock.of[queue->slot];
	if (covered)
		findings_note(
			"a wait for a native fence's descriptor cannot be seen, so races with the work before such a fence were not reported");
	return covered;
}

void exports_forget(void)
{
	export_count = 0;
	forgotten = (struct clock){ 0 };
}
