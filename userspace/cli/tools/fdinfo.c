// SPDX-License-Identifier: MIT
#include "cli/tools/fdinfo.h"

#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "util/macros.h"

#define BLANKS " \t"

/* The start of the value on the line that begins with "@key:", or NULL. */
static const char *find_value(const char *text, const char *key)
{
	size_t length = strlen(key);

	for (const char *line = text; line; line = strchr(line, '\n')) {
		line += *line == '\n';
		if (!strncmp(line, key, length) && line[length] == ':')
			return line + length + 1 +
			       strspn(line + length + 1, BLANKS);
	}
	return NULL;
}

static bool value_is(const char *value, const char *word)
{
	if (!value || strncmp(value, word, strlen(word)) != 0)
		return false;
	value += strlen(word);
	value += strspn(value, BLANKS);
	return !*value || *value == '\n';
}

/* With the units that the kernel's drm-usage-stats format allows. */
static bool find_number(const char *text, const char *key, uint64_t *number)
{
	static const char *const units[] = { "", "KiB", "MiB" };
	const char *value = find_value(text, key);
	uint64_t count;
	char *unit;

	if (!value || *value < '0' || *value > '9')
		return false;
	errno = 0;
	count = strtoull(value, &unit, 10);
	unit += strspn(unit, BLANKS);
	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (!errno && value_is(unit, units[i]) &&
		    count <= UINT64_MAX >> 10 * i) {
			*number = count << 10 * i;
			return true;
		}
	}
	return false;
}

bool fdinfo_parse(const char *text, struct client_usage *usage)
{
	*usage = (struct client_usage){};
	if (!value_is(find_value(text, "drm-driver"), "gemgl") ||
	    !find_number(text, "drm-client-id", &usage->id))
		return false;
	find_number(text, "gemgl-device", &usage->device);
	find_number(text, "gemgl-handles", &usage->handles);
	find_number(text, "gemgl-bytes", &usage->bytes);
	find_number(text, "gemgl-cached-bytes", &usage->cached_bytes);
	find_number(text, "gemgl-limit-bytes", &usage->limit_bytes);
	find_number(text, "gemgl-image-handles", &usage->image_handles);
	find_number(text, "gemgl-image-bytes", &usage->image_bytes);
	return true;
}
