// SPDX-License-Identifier: MIT
#include "gl/dispatch.h"

#include <stdlib.h>
#include <string.h>

#include "gl/debug_switches.h"
#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/describe/described.h"
#include "gl/entry.h"
#include "gl/followed.h"
#include "gl/limits/limited.h"
#include "gl/poisoned.h"
#include "renderer/renamed.h"

static int compare(const void *name, const void *entry)
{
	return strcmp(name, ((const struct entry_point *)entry)->name);
}

bool dispatch_selects(uint32_t set)
{
	settings_load();
	return settings.selected & set;
}

void *dispatch_to_mesa(const char *name, void *command)
{
	settings_load();
	command = interpose(limited_commands, limited_command_count,
			    settings.portable_limits ? KINDS_ALL : 0, name,
			    command);
	return interpose(renamed_commands, renamed_command_count,
			 settings.reuse_names ? KINDS_ALL : 0, name, command);
}

/* A program that is linked to the library must pass the wrappers too. */
static void reroute_export(const char *name, void *command)
{
	const struct entry_point *route = bsearch(name, export_routes,
						  export_route_count,
						  sizeof(*route), compare);

	if (route && *(void **)route->address != command)
		*(void **)route->address = command;
}

void *dispatch_command(const char *name,
		       void *(*mesa_proc_address)(const char *name))
{
	const struct entry_point *entry = bsearch(
		name, entry_points, entry_point_count, sizeof(*entry), compare);
	void *inner = entry ? entry->address :
			      dispatch_to_mesa(name, mesa_proc_address(name));
	/* Any kind of OpenGL's that has no images brings in the common wrappers. */
	uint32_t followed = settings.selected |
			    (settings.describes ? BIT(KIND_PROGRAM) : 0) |
			    (observer && gl_objects_are_followed() ?
				     NEEDED_FOR_OBSERVER :
				     0);

	inner = interpose(poisoned_commands, poisoned_command_count,
			  settings.poisons ? KINDS_ALL : 0, name, inner);
	inner = interpose(followed_commands, followed_command_count, followed,
			  name, inner);
	inner = interpose(described_commands, described_command_count,
			  settings.describes ? KINDS_ALL : 0, name, inner);
	if (settings.tells_errors)
		inner = debug_switches_interpose(name, inner);
	if (observer && observer->wrap) {
		inner = observer->wrap(name, inner);
		reroute_export(name, inner);
	}
	return inner;
}
