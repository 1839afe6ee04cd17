// SPDX-License-Identifier: MIT
#include "check/objects/versions.h"

#include "check/objects/index.h"
#include "check/record/ledger.h"

/* By buffer. One gets a version when it is asked for, and a write drops it. */
static struct lookup versions;
static uint32_t last_version;
/* A shader's writes land after its event, at a time that is not announced. */
static struct lookup written_by_mesa;

bool versions_mesa_writes(const struct observed *buffer)
{
	return lookup_get(&written_by_mesa, POINTER_KEY(buffer->object));
}

uint32_t version_of(const struct buffer_access *access)
{
	const struct observed *buffer = &access->buffer;
	uint32_t version;

	if (!buffer->object || buffer->store || access->map.length)
		return 0;
	version = lookup_get(&versions, POINTER_KEY(buffer->object));
	/* With no record, its new stores and its end would go unnoticed. */
	if (version || versions_mesa_writes(buffer) ||
	    !index_find_object(buffer->object) || last_version == UINT32_MAX)
		return version;
	ledger_index(&versions, POINTER_KEY(buffer->object), ++last_version);
	return last_version;
}

void versions_note_operation(const struct operation *operation)
{
	if (operation->omissions & OMITS_BUFFER_WRITES)
		lookup_clear(&versions);
	for (size_t i = 0; i < operation->buffer_count; i++) {
		const struct buffer_access *access = &operation->buffers[i];
		struct lookup_key key = POINTER_KEY(access->buffer.object);

		if (!(access->flags & (ACCESS_WRITE | ACCESS_DISCARD)) ||
		    !access->buffer.object)
			continue;
		lookup_remove(&versions, key);
		if (access->route != ROUTE_DIRECT &&
		    index_find_object(access->buffer.object))
			ledger_index(&written_by_mesa, key, true);
	}
}

void versions_note_unmap(const struct observed *buffer)
{
	lookup_remove(&versions, POINTER_KEY(buffer->object));
}

void versions_note_store(const struct observed *buffer)
{
	lookup_remove(&versions, POINTER_KEY(buffer->object));
	lookup_remove(&written_by_mesa, POINTER_KEY(buffer->object));
}

/* Numbers are not given again, so nothing that was kept under one can match. */
void versions_forget(void)
{
	lookup_clear(&versions);
	lookup_clear(&written_by_mesa);
}
