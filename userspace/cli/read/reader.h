/* SPDX-License-Identifier: MIT */
/* What the parts that read one process's ledger share. */
#ifndef GEMGL_CLI_READ_READER_H
#define GEMGL_CLI_READ_READER_H

#include "cli/data/report.h"
#include "cli/read/view.h"

struct reader {
	struct view view;
	const struct ledger_header *header;
	struct report *report;
	char *process_name;
	uint64_t end_ns; /* Of its life, or of the part that is judged. */
	ledger_ref
		only_span; /* If set, the rest of the ledger is passed over. */
	bool is_early; /* The process may yet delete what it has. */
	void *trends; /* A tree, which belongs to trends.c. */
};

/* False if the ledger has no sound header. @data is aligned as malloc() aligns. */
bool reader_open(struct reader *reader, struct report *report, const void *data,
		 size_t size);
void reader_close(struct reader *reader);

#endif
