// SPDX-License-Identifier: MIT
#include "cli/read/reader.h"

#include <inttypes.h>

bool reader_open(struct reader *reader, struct report *report, const void *data,
		 size_t size)
{
	const struct view view = { .data = data, .size = size };
	const struct ledger_header *header = view_header(&view);

	if (!header)
		return false;
	*reader = (struct reader){
		.view = view,
		.header = header,
		.report = report,
		.process_name = xasprintf("%s[%" PRIu64 "]", header->program,
					  header->pid),
	};
	reader->view.perf_map = view_open_perf_map(&view, report->started);
	return true;
}

void reader_close(struct reader *reader)
{
	view_close(&reader->view);
	perf_map_close(reader->view.perf_map);
	free(reader->process_name);
}
