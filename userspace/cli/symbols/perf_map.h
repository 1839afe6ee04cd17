/* SPDX-License-Identifier: MIT */
/* The names that a runtime gives its generated code, in a file perf-PID.map. */
#ifndef GEMGL_CLI_SYMBOLS_PERF_MAP_H
#define GEMGL_CLI_SYMBOLS_PERF_MAP_H

#include <stdint.h>
#include <time.h>

/* NULL unless that process wrote one: it is ours, and not older than @since. */
struct perf_map *perf_map_open(const char *folder, uint64_t pid, time_t since);
/* Takes over @text, which has lines of "START SIZE NAME". */
struct perf_map *perf_map_parse(char *text);
void perf_map_close(struct perf_map *map);

/* NULL if it has no name, or there is no @map. */
const char *perf_map_find(struct perf_map *map, uint64_t address);

#endif
