// SPDX-License-Identifier: MIT
#include "cli/read/looks.h"

void looks_read(const struct reader *reader, struct looks *looks,
		const struct traits *traits, uint64_t count, uint64_t size)
{
	looks_add_shape(looks, &traits->shape,
			(struct usage){ count, count * size });
	/* A program that never swaps has no frames to tell apart. */
	if (reader->header->frames)
		looks_add_frame(looks, traits->frame);
}

static bool is_whole(const struct ledger_thumbnail *record)
{
	return record->width && record->width <= THUMBNAIL_SIDE &&
	       record->height && record->height <= THUMBNAIL_SIDE &&
	       sizeof(*record) + sizeof(record->rgba[0]) * record->width *
					 record->height <=
		       record->head.size;
}

void looks_read_thumbnails(const struct reader *reader, struct looks *looks,
			   ledger_ref first)
{
	const struct view *view = &reader->view;
	const struct ledger_thumbnail *record =
		view_follow(view, first, RECORD_THUMBNAIL);

	for (int i = 0; i < THUMBNAILS_OF_A_STACK && record && is_whole(record);
	     i++) {
		looks_add_thumbnail(looks, record);
		record = view_follow(view, record->next, RECORD_THUMBNAIL);
	}
}
