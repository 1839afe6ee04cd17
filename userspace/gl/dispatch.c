// SPDX-License-Identifier: MIT
#include "gl/dispatch.h"

#include <stdlib.h>
#include <string.h>

#include "gl/entry.h"

static int compare(const void *name, const void *entry)
{
	return strcmp(name, ((const struct entry_point *)entry)->name);
}

void *entry_point_find(const char *name)
{
	const struct entry_point *entry = bsearch(
		name, entry_points, entry_point_count, sizeof(*entry), compare);

	return entry ? entry->address : NULL;
}
