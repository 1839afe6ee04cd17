/* SPDX-License-Identifier: MIT */
/*
 * Map pointers. The program gets a second mapping of the store, between guard
 * pages, which unmapping makes inaccessible. The renderer keeps the first.
 */
#ifndef GEMGL_CHECK_MAPS_MAPS_H
#define GEMGL_CHECK_MAPS_MAPS_H

#include "gl/operation.h"
#include "ledger/format.h"

/* The events of struct observer. */
void *maps_open(const struct observed *observed, void *store, uint64_t offset,
		uint64_t length, bool shared, bool padded);
/* SYNC_MAP, which follows the above while operations are described. */
void maps_note_range(const struct buffer_access *range);
void maps_close(const struct observed *observed, void *pointer,
		const char *command);

/* Records a finding if @address is in or beside a map, present or past. */
void maps_check_fault(const void *address, enum touch access);
/* For buffers that are still mapped when the process ends. */
void maps_check_open(void);
void maps_forget(void);

#endif
