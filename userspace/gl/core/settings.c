// SPDX-License-Identifier: MIT
#include "gl/core/settings.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/renaming.h"
#include "util/complain.h"

struct settings settings;
static bool good;

/* A launcher may have replaced the GEMGL_OBJECTS that `gemgl check` set. */
static uint32_t kinds_to_check(void)
{
	const char *list = getenv("GEMGL_CHECK_OBJECTS");
	uint32_t set;

	return list && *list && kinds_parse(list, &set) ? set : 0;
}

static void load(void)
{
	const char *objects = getenv("GEMGL_OBJECTS") ?: "";
	const char *names = getenv("GEMGL_NAMES") ?: "";
	const char *poison = getenv("GEMGL_POISON") ?: "";
	const char *limits = getenv("GEMGL_LIMITS") ?: "";

	if (*objects && !kinds_parse(objects, &settings.selected))
		complain("GEMGL_OBJECTS is '%s'; it takes " KINDS_FORMS,
			 objects);
	else if (*names && strcmp(names, "reuse") != 0 &&
		 strcmp(names, "fresh") != 0)
		complain("GEMGL_NAMES is '%s'; it takes fresh or reuse", names);
	else if (*poison && !fill_parse(poison, &settings.fill))
		complain("GEMGL_POISON is '%s'; it takes 1, 0, " FILL_FORMS,
			 poison);
	else if (*limits && strcmp(limits, "portable") != 0 &&
		 strcmp(limits, "native") != 0)
		complain("GEMGL_LIMITS is '%s'; it takes portable or native",
			 limits);
	else
		good = true;
	settings.selected |= kinds_to_check();
	settings.poisons |= settings.fill != FILL_NONE;
	settings.portable_limits = !strcmp(limits, "portable");
	settings.reuse_names = mesa_select_name_reuse();
}

bool settings_load(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, load);
	return good;
}
