// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proc.h"

bool read_proc_value(const char *path, const char *key, uint64_t *value)
{
	size_t length = strlen(key);
	FILE *file = fopen(path, "re");
	bool found = false;
	char line[256], *unit;

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file)) {
		found = !strncmp(line, key, length) && line[length] == ':';
		if (!found)
			continue;
		*value = strtoull(line + length + 1, &unit, 10);
		if (strpbrk(unit, "kK"))
			*value *= KIB;
		else if (strchr(unit, 'M'))
			*value *= MIB;
	}
	fclose(file);
	return found;
}

int64_t resident_bytes(void)
{
	uint64_t anonymous, shared;

	CHECK(read_proc_value("/proc/self/status", "RssAnon", &anonymous));
	CHECK(read_proc_value("/proc/self/status", "RssShmem", &shared));
	return (int64_t)(anonymous + shared);
}
