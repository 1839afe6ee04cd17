/* SPDX-License-Identifier: MIT */
/*
 * Safe access to the records of a ledger (ledger/format.h). It lay in the memory
 * of a faulty program, so nothing in it is trusted. What is wrong reads as NULL.
 */
#ifndef GEMGL_CLI_READ_VIEW_H
#define GEMGL_CLI_READ_VIEW_H

#include "cli/symbols/perf_map.h"
#include "cli/symbols/symbols.h"
#include "ledger/format.h"

#define VIEW_MAX_TIME_NS (1ull << 53) /* Some 100 days; keeps a chart finite. */

struct view {
	const char *data; /* Aligned as malloc() aligns. */
	size_t size;
	bool damaged;
	struct perf_map *perf_map; /* May be NULL. */
	const struct stack **stacks; /* Those resolved so far. */
};

const struct ledger_header *view_header(const struct view *view);
const void *view_follow(const struct view *view, ledger_ref ref,
			enum record_type type);
/* The next record of a type from *@offset on. */
const void *view_next(struct view *view, size_t *offset, enum record_type type);
const char *view_text(const struct view *view, ledger_ref ref);
const char *view_message(const struct view *view, ledger_ref ref);
/* As perf_map_open(), in each folder that the process may have written it to. */
struct perf_map *view_open_perf_map(const struct view *view, time_t since);
struct module *view_module(const struct ledger_module *record);
const struct stack *view_stack(struct view *view, ledger_ref ref);
void view_close(struct view *view);

#endif
