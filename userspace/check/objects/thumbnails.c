// SPDX-License-Identifier: MIT
#include "check/objects/thumbnails.h"

#include "check/objects/index.h"
#include "check/record/ledger.h"

bool thumbnails_reserve(const struct observed *texture)
{
	struct ledger_object *object = index_find_object(texture->object);
	struct ledger_site *site = object ? ledger_at(object->site) : NULL;

	if (!site || object->flags & OBJECT_PICTURED ||
	    site->thumbnails == THUMBNAILS_OF_A_STACK ||
	    ledger->thumbnails == THUMBNAILS_OF_A_PROCESS)
		return false;
	object->flags |= OBJECT_PICTURED;
	site->thumbnails++;
	ledger->thumbnails++;
	return true;
}

void thumbnails_add(const struct observed *texture,
		    const struct thumbnail *thumbnail)
{
	struct ledger_object *object = index_find_object(texture->object);
	size_t size = sizeof(thumbnail->rgba[0]) * thumbnail->width *
		      thumbnail->height;
	struct ledger_thumbnail *record =
		object ?
			ledger_alloc(RECORD_THUMBNAIL, sizeof(*record) + size) :
			NULL;

	if (!record)
		return;
	record->shape = object->traits.shape;
	record->width = thumbnail->width;
	record->height = thumbnail->height;
	memcpy(record->rgba, thumbnail->rgba, size);
	object->thumbnail = record->head.ref;
}
