// SPDX-License-Identifier: MIT
#include "check/sync/read_maps.h"

#include <GL/gl.h>

#include "check/sync/exports.h"
#include "check/sync/wording.h"
#include "util/pool.h"

struct read_map {
	struct map_use map;
	/* The first write of the GPU to it, if it has a command. */
	struct call write;
	struct bytes written;
	const struct queue *writer;
	bool by_shader;
};

void read_map_open(struct journal *journal, const struct buffer_access *buffer)
{
	uint32_t access = buffer->map.access;

	if (access & GL_MAP_WRITE_BIT || !(access & GL_MAP_PERSISTENT_BIT))
		return;
	journal->read_map = pool_alloc(sizeof(*journal->read_map));
	if (journal->read_map)
		journal->read_map->map = map_use_of(buffer);
}

void read_map_note_write(struct read_map *map, enum use use,
			 const struct region *region)
{
	uint64_t start = map->map.offset, end = start + map->map.length;
	struct bytes bytes = { MAX(region->start, start),
			       MIN(region->end, end) };

	if (map->write.command || bytes_are_none(bytes))
		return;
	map->write = step_call();
	map->written = bytes;
	map->writer = step.queue;
	map->by_shader = BIT(use) & SHADER_WRITES;
}

static void judge(const struct read_map *map)
{
	const struct queue *writer = map->writer;

	if (!map->write.command || writer->number != map->write.context)
		return;
	if (map->write.time > writer->finished &&
	    !exports_excuse(writer, map->write.time))
		warn_of_unfinished_read_map(&map->map, map->written,
					    &map->write, writer);
	if (map->by_shader && !(map->map.access & GL_MAP_COHERENT_BIT) &&
	    !queue_has_barrier(writer,
			       GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT |
				       GL_BUFFER_UPDATE_BARRIER_BIT,
			       map->write.time))
		warn_of_read_map_without_barrier(&map->map, map->written,
						 &map->write);
}

void read_map_close(struct journal *journal, const struct observed *buffer)
{
	if (buffer)
		judge(journal->read_map);
	pool_free(journal->read_map, sizeof(*journal->read_map));
	journal->read_map = NULL;
}
