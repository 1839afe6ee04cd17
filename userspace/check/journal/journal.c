// SPDX-License-Identifier: MIT
#include "check/journal/journal.h"

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "util/pool.h"

#define MAX_TRACKS 32
#define STACK_SHIFT 3

static struct lookup by_object, by_store;

struct call call_of(const struct past *past)
{
	const struct track *track = past->track;

	return (struct call){
		.command = track->command,
		.stack = (past->value & (BIT(TIME_SHIFT) - 1)) << STACK_SHIFT,
		.context = track->context,
		.thread = track->thread,
		.time = time_of(past->value),
	};
}

struct journal *journal_find(const void *object)
{
	return lookup_get_pointer(&by_object, POINTER_KEY(object));
}

static void free_track(struct track *track)
{
	range_map_clear(&track->ranges);
	pool_free(track, sizeof(*track));
}

static void unlist_store(struct journal *journal)
{
	if (journal->store)
		lookup_remove(&by_store, POINTER_KEY(journal->store));
	journal->store = NULL;
}

static void unref(struct journal *journal)
{
	if (--journal->refs)
		return;
	unlist_store(journal);
	while (journal->tracks) {
		struct track *track = journal->tracks;

		journal->tracks = track->next;
		free_track(track);
	}
	pool_free(journal, sizeof(*journal));
}

static struct journal *attach(const void *object, struct journal *journal)
{
	if (!journal)
		return NULL;
	journal->refs++;
	if (lookup_set(&by_object, POINTER_KEY(object), (uintptr_t)journal))
		return journal;
	unref(journal);
	return NULL;
}

struct journal *journal_get(const struct observed *object)
{
	struct journal *journal = journal_find(object->object);

	/* With no record, its end would go unnoticed. */
	if (likely(journal) || !index_find_object(object->object))
		return journal;
	journal = attach(object->object, pool_alloc(sizeof(*journal)));
	if (journal)
		journal->group = object->group;
	return journal;
}

void journal_remove(const void *object)
{
	struct journal *journal = journal_find(object);

	if (!journal)
		return;
	lookup_remove(&by_object, POINTER_KEY(object));
	unref(journal);
}

void journal_set_store(const struct observed *image)
{
	struct lookup_key key = POINTER_KEY(image->store);
	struct journal *own = journal_find(image->object);
	struct journal *shared = lookup_get_pointer(&by_store, key);

	if (own && own == shared)
		return;
	if (own && (shared || own->refs > 1))
		journal_remove(image->object);
	if (shared) {
		shared->crosses_groups |= image->group &&
					  image->group != shared->group;
		attach(image->object, shared);
		return;
	}
	own = journal_get(image);
	if (!own)
		return;
	unlist_store(own);
	if (image->store && lookup_set(&by_store, key, (uintptr_t)own))
		own->store = image->store;
}

void journal_admit_gaps(const struct journal *journal)
{
	if (journal->forgot)
		findings_note(
			"some unfinished accesses were forgotten to bound memory, so races with them were not seen");
}

static void note_loss(struct journal *journal)
{
	journal->forgot = true;
	if (journal->shadow)
		journal_admit_gaps(journal);
}

static bool matters(const struct track *track)
{
	return is_unfinished(track, track->newest) || track->use == USE_BIND ||
	       BIT(track->use) & SHADER_WRITES;
}

/* Takes the one that has been idle longest, of those that matter least. */
static void drop_a_track(struct journal *journal)
{
	struct track **victim = &journal->tracks, *track;

	for (struct track **link = victim; *link; link = &(*link)->next)
		if (!matters(*link) || matters(*victim))
			victim = link;
	track = *victim;
	if (matters(track))
		note_loss(journal);
	*victim = track->next;
	journal->track_count--;
	free_track(track);
}

static struct track *add_track(struct journal *journal, enum use use,
			       enum access_route route, struct pattern pattern)
{
	struct track *track;

	if (journal->tracks && journal->track_count == MAX_TRACKS)
		drop_a_track(journal);
	track = pool_alloc(sizeof(*track));
	if (!track)
		return NULL;
	*track = (struct track){ .next = journal->tracks,
				 .use = use,
				 .route = route,
				 .command = step.command,
				 .queue = step.queue,
				 .context = step.queue->number,
				 .thread = step.thread,
				 .pattern = pattern };
	journal->tracks = track;
	journal->track_count++;
	journal->uses |= BIT(use);
	return track;
}

static inline bool is_of_step(const struct track *track, enum use use,
			      enum access_route route,
			      const struct pattern *pattern)
{
	return track->command == step.command && track->use == use &&
	       track->route == route && track->context == step.queue->number &&
	       track->thread == step.thread &&
	       track->pattern.stride == pattern->stride &&
	       track->pattern.phase == pattern->phase &&
	       track->pattern.width == pattern->width;
}

static inline struct track *get_track(struct journal *journal, enum use use,
				      enum access_route route,
				      const struct pattern *pattern)
{
	struct track **link = &journal->tracks, *track;

	while (*link && !is_of_step(*link, use, route, pattern))
		link = &(*link)->next;
	track = *link;
	if (!track)
		return add_track(journal, use, route, *pattern);
	if (link != &journal->tracks) {
		*link = track->next;
		track->next = journal->tracks;
		journal->tracks = track;
	}
	return track;
}

void track_prune(struct track *track)
{
	range_map_remove_below(&track->ranges, (track->queue->finished + 1)
						       << TIME_SHIFT);
}

/* A full track stays as it is, unless much of it is finished. */
COLD static struct track *make_room(struct journal *journal,
				    struct track *track)
{
	if (!(BIT(track->use) & SHADER_WRITES))
		track_prune(track);
	if (track->ranges.count < RANGE_MAP_MOST / 2)
		return track;
	return add_track(journal, track->use, track->route, track->pattern);
}

void journal_add(struct journal *journal, enum use use, enum access_route route,
		 const struct region *region)
{
	struct track *track = get_track(journal, use, route, &region->pattern);
	uint64_t value = step.time << TIME_SHIFT | step_stack() >> STACK_SHIFT;

	/* One change adds two ranges at most. */
	if (track && unlikely(track->ranges.count + 2 > RANGE_MAP_MOST))
		track = make_room(journal, track);
	if (unlikely(!track || !range_map_set(&track->ranges, region->start,
					      region->end, value))) {
		note_loss(journal);
		return;
	}
	track->newest = step.queue->worked = step.time;
	if (use == USE_READ)
		return;
	track->has_box = region->box;
	if (region->box)
		track->box = *region->box;
	journal->changed_by |= queue_bit(step.queue);
	journal->unbound_in |= ~queue_bit(step.queue);
}

void journal_add_bind(struct journal *journal)
{
	struct track *track;

	if (!(journal->unbound_in & queue_bit(step.queue)))
		return;
	journal->unbound_in &= ~queue_bit(step.queue);
	track = get_track(journal, USE_BIND, ROUTE_DIRECT,
			  &(struct pattern){ 0 });
	if (track)
		track->newest = step_tick();
}

void journal_erase(struct journal *journal, unsigned int uses,
		   const struct queue *queue, uint64_t start, uint64_t end)
{
	for_each_track(track, journal, uses)
	{
		if ((queue && track->queue != queue) ||
		    range_map_remove(&track->ranges, start, end))
			continue;
		range_map_clear(&track->ranges);
		note_loss(journal);
	}
}

uint64_t pattern_next(const struct pattern *pattern, uint64_t start)
{
	uint64_t stride = pattern->stride, within;

	if (!stride)
		return start;
	within = (start + stride - pattern->phase) % stride;
	return within < pattern->width ? start : start + stride - within;
}

static bool boxes_meet(const struct box *a, const struct box *b)
{
	return a->x < (int64_t)b->x + b->width &&
	       b->x < (int64_t)a->x + a->width &&
	       a->y < (int64_t)b->y + b->height &&
	       b->y < (int64_t)a->y + a->height;
}

struct past journal_search(const struct journal *journal, unsigned int uses,
			   const struct region *region,
			   bool (*counts)(const struct track *track,
					  uint64_t time, const void *data),
			   const void *data)
{
	struct past latest = { 0 };

	for_each_track(track, journal, uses)
	{
		/* If the newest does not count, no older one does. */
		if (!counts(track, track->newest, data) ||
		    (track->has_box && region->box &&
		     !boxes_meet(&track->box, region->box)))
			continue;
		range_map_for_each(range, &track->ranges, region->start,
				   region->end) {
			uint64_t start =
				pattern_next(&region->pattern,
					     MAX(range->start, region->start));
			uint64_t end = MIN(range->end, region->end);

			if (start >= end || range->value < latest.value ||
			    !counts(track, time_of(range->value), data))
				continue;
			if (track == latest.track &&
			    range->value == latest.value)
				start = latest.start;
			latest = (struct past){ track, start, end,
						range->value };
		}
	}
	return latest;
}

/* The pool's blocks are left alone, as freeing them would only copy pages. */
void journals_forget(void)
{
	lookup_clear(&by_object);
	lookup_clear(&by_store);
}
