// SPDX-License-Identifier: MIT
#include "cli/symbols/perf_map.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/support.h"
#include "cli/symbols/ranges.h"

#define MAX_FILE_SIZE MIB(512)

struct perf_map {
	char *text;
	struct ranges ranges; /* To the offsets of the names in @text. */
};

struct perf_map *perf_map_open(const char *folder, uint64_t pid, time_t since)
{
	char *path = xasprintf("%s/perf-%" PRIu64 ".map", folder, pid),
	     *text = NULL;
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

static void add_line(struct perf_map *map, char *line)
{
	uint64_t start = strtoull(line, &line, 16);
	uint64_t size = strtoull(line, &line, 16);
	size_t blanks = strspn(line, " \t");
	const char *name = without_tier(line + blanks);

	if (blanks && *name)
		ranges_add(&map->ranges, start, start + size, name - map->text);
}

/* Addresses are used again, and the last line for one is the likeliest. */
struct perf_map *perf_map_parse(char *text)
{
	struct perf_map *map = xzalloc(sizeof(*map));
	size_t left = strlen(text);

	map->text = text;
	for (char *end; (end = memrchr(text, '\n', left)); left = end - text) {
		add_line(map, end + 1);
		*end = 0;
	}
	add_line(map, text);
	return map;
}

void perf_map_close(struct perf_map *map)
{
	if (!map)
		return;
	ranges_clear(&map->ranges);
	free(map->text);
	free(map);
}

const char *perf_map_find(struct perf_map *map, uint64_t address)
{
	size_t offset;

	if (!map || !ranges_find(&map->ranges, address, &offset))
		return NULL;
	return map->text + offset;
}
