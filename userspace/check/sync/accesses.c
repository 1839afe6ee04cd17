// SPDX-License-Identifier: MIT
#include "check/sync/accesses.h"

#include <GL/gl.h>

#include "check/sync/barriers.h"
#include "check/sync/fences.h"
#include "check/journal/footprint.h"
#include "check/sync/read_maps.h"
#include "check/sync/sharing.h"
#include "check/sync/unflushed.h"

/* GL does not say how mipmaps are made, and drivers sample, draw or copy. */
#define MIPMAP_BARRIERS \
	(GL_TEXTURE_FETCH_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT)

static inline void check(const struct access *access, uint32_t other_barriers)
{
	const struct journal *journal = access->journal;

	if (access->flags & ACCESS_DISCARD)
		return;
	if (unlikely(others_have_changed(journal)))
		sharing_check(access);
	if (unlikely(journal->uses & SHADER_WRITES))
		barriers_check(access, other_barriers);
	if (likely(!journal->shadow && !journal->leftovers) ||
	    !(access->flags & ACCESS_READ))
		return;
	if (journal->shadow)
		shadow_compare(journal->shadow, access->region.start,
			       access->certain_end);
	unflushed_check(access);
}

static void add_certain(const struct access *access, enum use use)
{
	struct region region = access->region;

	region.end = access->certain_end;
	if (region.start < region.end)
		journal_add(access->journal, use, access->route, &region);
}

static void note_new_contents(struct journal *journal, uint64_t start,
			      uint64_t end)
{
	if (unlikely(journal->uses & SHADER_WRITES))
		journal_erase(journal, SHADER_WRITES, NULL, start, end);
	if (unlikely(journal->leftovers))
		unflushed_note_write(journal, start, end);
}

/* A driver gives the buffer new memory, and leaves the old to unfinished work. */
static void note_orphaning(struct journal *journal)
{
	journal_erase(journal, BIT(USE_READ) | CHANGES, NULL, 0, UINT64_MAX);
	unflushed_note_write(journal, 0, UINT64_MAX);
}

static void record_invalidation(const struct access *access)
{
	const struct buffer_access *buffer = access->buffer;

	if (buffer && buffer->size == buffer->buffer.size &&
	    !buffer->map.length)
		note_orphaning(access->journal);
	else
		note_new_contents(access->journal, access->region.start,
				  access->region.end);
}

static void record_write(const struct operation *operation,
			 const struct access *access, struct footprint all)
{
	struct journal *journal = access->journal;
	bool from_cpu = operation->type == OPERATION_ALLOCATE ||
			operation->type == OPERATION_UPLOAD;

	if (access->buffer) {
		journal->written = step.time;
		journal->written_in = step.queue->number;
	}
	if (journal->shadow)
		shadow_note_write(journal->shadow, access);
	if (!is_shader_write(access)) {
		note_new_contents(journal, access->region.start,
				  access->certain_end);
		add_certain(access, from_cpu ? USE_UPLOAD : USE_WRITE);
		if (unlikely(journal->read_map))
			read_map_note_write(journal->read_map, USE_WRITE,
					    &access->region);
	} else if (access->buffer) {
		barriers_expect_outcome(access, all);
	} else {
		add_certain(access,
			    shader_use_of(access->route, access->flags));
	}
}

static void record_read(const struct access *access)
{
	if (access->journal->shadow)
		shadow_note_read(access->journal->shadow, access);
	add_certain(access, USE_READ);
}

/* The CPU reads a buffer, which waits for the last command that wrote to it. */
static void wait_for_contents(const struct journal *journal)
{
	if (journal->written_in == step.queue->number &&
	    journal->written > step.queue->finished)
		fences_finish(journal->written);
}

/* Pixels come to the program's memory only when all that came before is drawn. */
static bool reads_pixels_back(const struct operation *operation)
{
	return operation->type == OPERATION_READ_BACK && operation->pixels &&
	       operation->buffer_count && !operation->buffers->buffer.object;
}

static bool makes_mipmaps(const struct operation *operation)
{
	return operation->type == OPERATION_COPY &&
	       operation->image_count == 2 &&
	       operation->images[0].route == ROUTE_DIRECT &&
	       operation->images[1].flags & ACCESS_DISCARD;
}

bool accesses_of_operation(const struct operation *operation)
{
	struct footprint footprint = footprint_of(operation);
	uint32_t other_barriers = makes_mipmaps(operation) ? MIPMAP_BARRIERS :
							     0;
	bool writes_buffer = false, needs_outcome = false;

	for_each_access(access, footprint) check(access, other_barriers);
	for_each_access(access, footprint)
	{
		if (unlikely(operation->type == OPERATION_INVALIDATE)) {
			record_invalidation(access);
			continue;
		}
		if (access->buffer && access->flags & ACCESS_READ) {
			if (unlikely(operation->type == OPERATION_READ_BACK))
				wait_for_contents(access->journal);
			else if (!operation->compiled)
				record_read(access);
		}
		if (access->flags & (ACCESS_WRITE | ACCESS_DISCARD)) {
			record_write(operation, access, footprint);
			writes_buffer |= access->buffer != NULL;
			needs_outcome |= access->buffer &&
					 is_shader_write(access);
		}
	}
	/* A wait for this write must not cover what follows it. */
	if (writes_buffer && !needs_outcome)
		step_tick();
	if (unlikely(reads_pixels_back(operation)))
		fences_finish(step.time);
	if (unlikely(operation->type == OPERATION_CALL_LIST) &&
	    queues_are_several())
		step.queue->called_list = step_tick();
	return needs_outcome;
}

static bool is_own_and_unfinished(const struct track *track, uint64_t time,
				  const void *unused)
{
	return track->queue == step.queue && is_unfinished(track, time);
}

/* A map that is not unsynchronized waits for its context's use of the buffer. */
static void wait_for_map(const struct access *access, uint32_t how)
{
	struct journal *journal = access->journal;
	struct region region = { .start = 0, .end = UINT64_MAX };
	struct past write;

	/* For this, a driver may hand out other memory and copy it in later. */
	if (how & GL_MAP_INVALIDATE_RANGE_BIT)
		region = access->region;
	if (how & GL_MAP_READ_BIT)
		wait_for_contents(journal);
	write = journal_search(journal, GPU_WRITES, &region,
			       is_own_and_unfinished, NULL);
	if (write.track)
		fences_finish(time_of(write.value));
	journal_erase(journal, BIT(USE_READ), step.queue, region.start,
		      region.end);
}

static struct access access_by_map(const struct buffer_access *buffer)
{
	uint32_t how = buffer->map.access;
	uint64_t end = buffer->offset + buffer->size;

	return (struct access){
		.journal = journal_get(&buffer->buffer),
		.object = &buffer->buffer,
		.route = ROUTE_DIRECT,
		.flags = (how & GL_MAP_READ_BIT ? ACCESS_READ : 0) |
			 (how & GL_MAP_WRITE_BIT ? ACCESS_WRITE : 0),
		.region = { .start = buffer->offset, .end = end },
		.certain_end = end,
		.buffer = buffer,
	};
}

void accesses_of_map(const struct buffer_access *buffer)
{
	struct access access = access_by_map(buffer);
	uint32_t how = buffer->map.access;

	if (!access.journal)
		return;
	if (how & GL_MAP_INVALIDATE_BUFFER_BIT)
		note_orphaning(access.journal);
	/* Which bytes of such a map are meant is told only by what is written. */
	if (!(how & GL_MAP_UNSYNCHRONIZED_BIT)) {
		check(&access, how & GL_MAP_PERSISTENT_BIT ?
				       GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT :
				       0);
		wait_for_map(&access, how);
	}
	read_map_open(access.journal, buffer);
	/* Another process may write to a store that is exported or imported. */
	if (how & GL_MAP_WRITE_BIT && !buffer->buffer.store)
		shadow_open(access.journal, buffer, map_needs_flushing(how));
}

static void record_cpu_write(const struct access *access)
{
	note_new_contents(access->journal, access->region.start,
			  access->region.end);
	add_certain(access, USE_UPLOAD);
	access->journal->written = step.time;
	access->journal->written_in = step.queue->number;
}

void accesses_of_flush(const struct buffer_access *buffer, bool refused)
{
	struct access access = access_by_map(buffer);

	if (!access.journal)
		return;
	unflushed_note_flush(access.journal, buffer->offset, buffer->size,
			     refused);
	if (!refused)
		record_cpu_write(&access);
}

void accesses_of_unmap(const struct buffer_access *buffer)
{
	struct access access = access_by_map(buffer);
	struct shadow *shadow = access.journal ? access.journal->shadow : NULL;

	if (shadow) {
		shadow_compare(shadow, access.region.start, access.region.end);
		unflushed_note_unmap(shadow);
		shadow_close(shadow);
	}
	if (access.journal && access.flags & ACCESS_WRITE &&
	    !(buffer->map.access &
	      (GL_MAP_FLUSH_EXPLICIT_BIT | GL_MAP_PERSISTENT_BIT)))
		record_cpu_write(&access);
}
