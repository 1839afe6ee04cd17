// SPDX-License-Identifier: MIT
#include "check/sync/barriers.h"

#include <GL/gl.h>

#include "check/journal/budget.h"
#include "check/sync/read_maps.h"
#include "check/sync/wording.h"
#include "util/pool.h"

#define WORD 4 /* A shader writes no less. */
/* After so many runs of written words, the rest of a block is taken as one. */
#define MAX_RUNS 1024

static const uint32_t route_bits[ROUTE_COUNT] = {
	[ROUTE_ATTRIBUTE] = GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT,
	[ROUTE_INDICES] = GL_ELEMENT_ARRAY_BARRIER_BIT,
	[ROUTE_INDIRECT] = GL_COMMAND_BARRIER_BIT,
	[ROUTE_DRAW_COUNT] = GL_COMMAND_BARRIER_BIT,
	[ROUTE_UNIFORM_BLOCK] = GL_UNIFORM_BARRIER_BIT,
	[ROUTE_STORAGE_BLOCK] = GL_SHADER_STORAGE_BARRIER_BIT,
	[ROUTE_ATOMIC_COUNTERS] = GL_ATOMIC_COUNTER_BARRIER_BIT,
	[ROUTE_FEEDBACK] = GL_TRANSFORM_FEEDBACK_BARRIER_BIT,
	[ROUTE_SAMPLER] = GL_TEXTURE_FETCH_BARRIER_BIT,
	[ROUTE_IMAGE_UNIT] = GL_SHADER_IMAGE_ACCESS_BARRIER_BIT,
	[ROUTE_ATTACHMENT] = GL_FRAMEBUFFER_BARRIER_BIT,
	[ROUTE_PIXELS] = GL_PIXEL_BUFFER_BARRIER_BIT,
	[ROUTE_QUERY_RESULT] = GL_QUERY_BUFFER_BARRIER_BIT,
	[ROUTE_DIRECT] = GL_BUFFER_UPDATE_BARRIER_BIT,
};

/* A range that a shader may be writing, as it was before. */
struct expected {
	struct expected *next;
	struct observed buffer;
	enum access_route route;
	unsigned int flags;
	uint32_t
		aliases; /* A change may have come by the routes of these bits. */
	struct snapshot before;
};

static struct expected *expected_by_queue[MAX_QUEUES];

static bool lacks_barrier(const struct track *track, uint64_t time,
			  const void *data)
{
	uint32_t bits = *(const uint32_t *)data;

	/* The barriers of a context that has lost its queue are not known. */
	return track->context == track->queue->number &&
	       !queue_has_barrier(track->queue, bits, time) &&
	       !queue_has_barrier(step.queue, bits, time);
}

static bool is_atomic(const struct access *access)
{
	return access->flags & ACCESS_WRITE &&
	       shader_use_of(access->route, access->flags) == USE_ATOMIC_WRITE;
}

static bool warn_if_missing(const struct access *access, uint32_t also)
{
	uint32_t bit = access->route == ROUTE_DIRECT &&
				       access->object->kind != KIND_BUFFER ?
			       GL_TEXTURE_UPDATE_BARRIER_BIT :
			       route_bits[access->route];
	uint32_t bits = bit | also;
	unsigned int uses = is_atomic(access) ? BIT(USE_SHADER_WRITE) :
						SHADER_WRITES;
	struct past write = journal_search(
		access->journal, uses, &access->region, lacks_barrier, &bits);

	if (write.track)
		warn_of_missing_barrier(access, &write, bit);
	return write.track;
}

void barriers_check(const struct access *access, uint32_t also)
{
	struct access certain = *access;

	/*
	 * Shaders may write different parts of one object with no barrier. For a
	 * buffer the outcome tells, and for an image nothing does.
	 */
	if (is_shader_write(access) &&
	    (access->buffer || !(access->flags & ACCESS_READ)))
		return;
	if (access->route == ROUTE_FEEDBACK)
		certain.region.end = access->certain_end;
	warn_if_missing(&certain, also);
}

/* The bits of the other routes by which the command may write the same bytes. */
static uint32_t bits_of_aliases(const struct access *access,
				struct footprint all)
{
	uint32_t bits = 0;

	for (size_t i = 0; i < all.count; i++) {
		const struct access *other = &all.accesses[i];

		if (other != access && other->journal == access->journal &&
		    other->flags & ACCESS_WRITE &&
		    other->region.start < access->region.end &&
		    access->region.start < other->region.end)
			bits |= route_bits[other->route];
	}
	return bits;
}

void barriers_expect_outcome(const struct access *access, struct footprint all)
{
	struct expected **list = &expected_by_queue[step.queue->slot];
	const struct region *region = &access->region;
	uint32_t aliases = bits_of_aliases(access, all);
	struct expected *expected;

	/* What feedback writes needs no barrier, and could not be told apart. */
	if (!access->buffer->contents ||
	    aliases & GL_TRANSFORM_FEEDBACK_BARRIER_BIT ||
	    !budget_spend(region->end - region->start))
		return;
	expected = pool_alloc(sizeof(*expected));
	if (!expected ||
	    !snapshot_init(&expected->before, access->buffer->contents,
			   region->start, region->end)) {
		pool_free(expected, sizeof(*expected));
		return;
	}
	snapshot_take(&expected->before, region->start, region->end);
	expected->buffer = *access->object;
	expected->route = access->route;
	expected->flags = access->flags;
	expected->aliases = aliases;
	expected->next = *list;
	*list = expected;
}

/* Moves @run on to the next words that were written. It starts out empty. */
static bool next_written(const struct expected *expected, struct region *run,
			 unsigned int number)
{
	const struct snapshot *before = &expected->before;
	struct bytes bytes =
		number < MAX_RUNS ?
			snapshot_next_run(before, run->end, before->end, WORD) :
			snapshot_changes(
				before, &(struct region){ .start = run->end,
							  .end = before->end });

	if (bytes_are_none(bytes))
		return false;
	run->start = MAX(ALIGN_DOWN(bytes.start, WORD), before->start);
	run->end = MIN(ALIGN_UP(bytes.end, WORD), before->end);
	return true;
}

/* A block in which the shader wrote nothing is there to be read. */
static void check_outcome(const struct expected *expected)
{
	struct access access = { .journal =
					 journal_find(expected->buffer.object),
				 .object = &expected->buffer,
				 .route = expected->route,
				 .flags = expected->flags };
	unsigned int runs = 0;

	if (!access.journal || !(access.journal->uses & SHADER_WRITES))
		return;
	for (; next_written(expected, &access.region, runs); runs++)
		if (warn_if_missing(&access, expected->aliases))
			return;
	access.region = (struct region){ .start = expected->before.start,
					 .end = expected->before.end };
	if (!(access.flags & ACCESS_ATOMIC))
		access.flags &= ~ACCESS_WRITE;
	if (!runs && access.flags & ACCESS_READ)
		warn_if_missing(&access, expected->aliases);
}

static void record_outcome(const struct expected *expected)
{
	struct journal *journal = journal_find(expected->buffer.object);
	enum use use = shader_use_of(expected->route, expected->flags);
	struct region run = { 0 };

	for (unsigned int runs = 0;
	     journal && next_written(expected, &run, runs); runs++) {
		journal_add(journal, use, expected->route, &run);
		if (journal->read_map)
			read_map_note_write(journal->read_map, use, &run);
	}
}

void barriers_judge_outcome(void)
{
	struct expected **list = &expected_by_queue[step.queue->slot];

	for (const struct expected *each = *list; each; each = each->next)
		check_outcome(each);
	while (*list) {
		struct expected *first = *list;

		record_outcome(first);
		*list = first->next;
		snapshot_fini(&first->before);
		pool_free(first, sizeof(*first));
	}
}

void barriers_forget(void)
{
	for (size_t slot = 0; slot < MAX_QUEUES; slot++)
		expected_by_queue[slot] = NULL;
}
