/* SPDX-License-Identifier: MIT */
/*
 * Persistent maps for reading only. Reads through them cannot be seen. But if the
 * GPU wrote under one, and at its end not even the first of those writes is safe to
 * read, then whatever the program read there was a race.
 */
#ifndef GEMGL_CHECK_SYNC_READ_MAPS_H
#define GEMGL_CHECK_SYNC_READ_MAPS_H

#include "check/journal/journal.h"

/* For any new map. */
void read_map_open(struct journal *journal, const struct buffer_access *buffer);
/* These two are for a journal that has one. */
void read_map_note_write(struct read_map *map, enum use use,
			 const struct region *region);
/* Without its @buffer, it is only freed. */
void read_map_close(struct journal *journal, const struct observed *buffer);

#endif
