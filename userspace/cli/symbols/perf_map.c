// SPDX-License-Identifier: MIT
#include "cli/symbols/perf_map.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/support.h"

#define MAX_FILE_SIZE MIB(512)

struct perf_map {
	char *text;
	struct range {
		uint64_t start, size;
		const char *name;
	} * ranges;
	size_t count;
};

struct perf_map *perf_map_open(uint64_t pid, time_t since)
{
	char *path = xasprintf("/tmp/perf-%" PRIu64 ".map", pid), *text = NULL;
	struct stat file;
	size_t size;

	if (!lstat(path, &file) && S_ISREG(file.st_mode) &&
	    file.st_uid == geteuid() && file.st_mtime >= since)
		text = read_file(path, MAX_FILE_SIZE, &size);
	free(path);
	return text ? perf_map_parse(text) : NULL;
}

/*
 * A function is the same however far it has been optimised. V8 marks that as in
 * "JS:*name", and .NET as in "name()[OptimizedTier1]".
 */
static char *without_tier(char *name)
{
	char *colon = name + strcspn(name, ": "), *bracket = strrchr(name, '[');

	if (*colon == ':' && strspn(colon + 1, "~^+*"))
		return colon + 1 + strspn(colon + 1, "~^+*' ");
	if (bracket && bracket > name && bracket[-1] == ')')
		*bracket = 0;
	return name;
}

struct perf_map *perf_map_parse(char *text)
{
	struct perf_map *map = xzalloc(sizeof(*map));

	map->text = text;
	for (char *line; (line = strsep(&text, "\n"));) {
		struct range range = { .start = strtoull(line, &line, 16) };
		size_t blanks;

		range.size = strtoull(line, &line, 16);
		blanks = strspn(line, " \t");
		range.name = without_tier(line + blanks);
		if (range.size && blanks && *range.name)
			*ARRAY_ADD(map->ranges, map->count) = range;
	}
	return map;
}

void perf_map_close(struct perf_map *map)
{
	if (!map)
		return;
	free(map->ranges);
	free(map->text);
	free(map);
}

/* Addresses are used again, and the last line for one is the likeliest. */
const char *perf_map_find(const struct perf_map *map, uint64_t address)
{
	for (size_t i = map ? map->count : 0; i--;)
		if (address - map->ranges[i].start < map->ranges[i].size)
			return map->ranges[i].name;
	return NULL;
}
