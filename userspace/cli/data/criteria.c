// SPDX-License-Identifier: MIT
#include "cli/data/criteria.h"

#include "util/kinds.h"

struct criteria criteria_for_buffers(void)
{
	return (struct criteria){ .settings.kinds = BIT(KIND_BUFFER),
				  .settings.frames_in_flight = 3 };
}

void criteria_add_objects(struct criteria *criteria, uint32_t set)
{
	criteria->settings.kinds = set;
	criteria->settings.growth = true;
	criteria->settings.maps_can_fail = true;
	criteria->settings.samples_maps = true;
	criteria->settings.fails_script_lines = true;
	criteria->reports_by_kind = true;
	criteria->hints_one_kind = true;
}
