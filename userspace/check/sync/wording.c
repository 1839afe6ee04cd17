// SPDX-License-Identifier: MIT
#include "check/sync/wording.h"

#include <GL/gl.h>
#include <inttypes.h>

#include "check/draws/phrases.h"
#include "check/objects/index.h"
#include "check/record/findings.h"
#include "util/pool.h"

/* Warnings from the same calls are repeats unless this differs. */
enum topic {
	TOPIC_CPU_WRITE,
	TOPIC_TRUSTS_FRAMES,
	TOPIC_NO_FENCE,
	TOPIC_TRUSTS_FLUSH,
	TOPIC_EARLY_FENCE,
	TOPIC_IGNORED_FENCE,
	TOPIC_STALE_BINDING,
	TOPIC_UNFLUSHED_FENCE,
	TOPIC_READ_MAP,
};

#define NAMED(bit)        \
	{                 \
		bit, #bit \
	}

static const struct {
	uint32_t bit;
	const char *name;
} barrier_names[] = {
	NAMED(GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT),
	NAMED(GL_ELEMENT_ARRAY_BARRIER_BIT),
	NAMED(GL_UNIFORM_BARRIER_BIT),
	NAMED(GL_TEXTURE_FETCH_BARRIER_BIT),
	NAMED(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT),
	NAMED(GL_COMMAND_BARRIER_BIT),
	NAMED(GL_PIXEL_BUFFER_BARRIER_BIT),
	NAMED(GL_TEXTURE_UPDATE_BARRIER_BIT),
	NAMED(GL_BUFFER_UPDATE_BARRIER_BIT),
	NAMED(GL_FRAMEBUFFER_BARRIER_BIT),
	NAMED(GL_TRANSFORM_FEEDBACK_BARRIER_BIT),
	NAMED(GL_ATOMIC_COUNTER_BARRIER_BIT),
	NAMED(GL_SHADER_STORAGE_BARRIER_BIT),
	NAMED(GL_QUERY_BUFFER_BARRIER_BIT),
};

/* Where each write through a persistent map was first noticed. */
static struct lookup first_sightings;

static struct phrase who(const struct call *call)
{
	if (!call->context)
		return phrase("%s (thread %u)", call->command, call->thread);
	return phrase("%s (context %u, thread %u)", call->command,
		      call->context, call->thread);
}

static struct phrase what(const void *id, uint64_t start, uint64_t end)
{
	const struct ledger_object *object = index_find_object(id);
	enum kind kind = object ? object->kind : KIND_BUFFER;
	uint64_t name = object ? object->name : 0;

	if (kind == KIND_RENDERBUFFER)
		return phrase("renderbuffer %" PRIu64, name);
	if (kind != KIND_BUFFER)
		return phrase("level %" PRIu64 " of %s %" PRIu64,
			      start >> LEVEL_SHIFT, kinds[kind].noun, name);
	if (end - start == 1)
		return phrase("byte %" PRIu64 " of buffer %" PRIu64, start,
			      name);
	return phrase("bytes %" PRIu64 " to %" PRIu64 " of buffer %" PRIu64,
		      start, end - 1, name);
}

/* Such as "glDrawArrays (context 1, thread 1) reads bytes 0 to 7 of buffer 2". */
static struct phrase use_of(const struct access *access, uint64_t start,
			    uint64_t end)
{
	unsigned int flags = access->flags & (ACCESS_READ | ACCESS_WRITE);
	struct call now = step_call();

	return phrase("%s %s %s", who(&now).text,
		      flags == ACCESS_READ  ? "reads" :
		      flags == ACCESS_WRITE ? "writes" :
					      "uses",
		      what(access->object->object, start, end).text);
}

static struct occurrence occurrence_of(enum finding_kind kind, uint64_t topic,
				       const void *id, ledger_ref earlier)
{
	const struct ledger_object *object = id ? index_find_object(id) : NULL;
	struct occurrence occurrence = {
		.facts.kind = kind,
		.facts.object = object ? object->kind : NO_OBJECT,
		.facts.stacks[STACK_AT] = step_stack(),
		.facts.stacks[STACK_EARLIER] = earlier,
		.variant = topic,
		.command = step.command,
	};

	if (object) {
		occurrence.facts.name = object->name;
		occurrence.facts.size = object->size;
		occurrence.facts.traits = object->traits;
		occurrence.facts.stacks[STACK_CREATED] = object->created;
		occurrence.label = ledger_text(object->label);
	}
	return occurrence;
}

PRINTF(2)
static struct ledger_finding *warn(const struct occurrence *occurrence,
				   const char *format, ...)
{
	struct ledger_finding *finding;
	va_list args;

	if (!findings_wanted(occurrence->facts.kind))
		return NULL;
	va_start(args, format);
	finding = findings_add_message(occurrence, format, args);
	va_end(args);
	return finding;
}

static struct phrase last_wait(struct occurrence *occurrence,
			       const struct wait *wait, uint32_t context)
{
	if (!wait->call.command)
		return phrase("nothing has waited for context %u so far",
			      context);
	occurrence->facts.stacks[STACK_ORDERED] = wait->call.stack;
	occurrence->facts.stacks[STACK_FENCED] = wait->fence;
	return phrase(
		"the last call to order them, %s, covers only earlier work",
		wait->call.command);
}

/* Which call notices such a write is chance, and must not split its repeats. */
static void keep_first_sighting(struct occurrence *occurrence)
{
	const ledger_ref *stacks = occurrence->facts.stacks;
	struct lookup_key key = LOOKUP_KEY(
		(uint64_t)stacks[STACK_EARLIER] << 32 | stacks[STACK_MAPPED],
		occurrence->variant);
	struct call *first = lookup_get_pointer(&first_sightings, key);

	if (first) {
		occurrence->facts.stacks[STACK_AT] = first->stack;
		occurrence->command = first->command;
	} else if ((first = pool_alloc(sizeof(*first)))) {
		*first = step_call();
		lookup_set(&first_sightings, key, (uintptr_t)first);
	}
}

void warn_of_cpu_write(const struct map_use *map, struct bytes changed,
		       const struct past *work, const struct call *unchanged)
{
	struct call earlier = call_of(work), now = step_call();
	uint32_t swaps = swaps_since(earlier.time);
	struct occurrence occurrence = occurrence_of(
		FINDING_RACE, swaps ? TOPIC_TRUSTS_FRAMES : TOPIC_CPU_WRITE,
		map->object, earlier.stack);
	struct phrase bytes = what(map->object, changed.start, changed.end);
	struct phrase order = last_wait(
		&occurrence, &work->track->queue->finished_by, earlier.context);
	const char *verb = work->track->use == USE_READ ? "read" : "write";
	uint32_t frames = session->settings.frames_in_flight;
	struct phrase how;

	occurrence.facts.stacks[STACK_MAPPED] = map->mapped.stack;
	if (map->access & GL_MAP_PERSISTENT_BIT) {
		how = phrase("a persistent map, between %s and %s",
			     unchanged->command, who(&now).text);
		occurrence.facts.stacks[STACK_UNCHANGED] = unchanged->stack;
		keep_first_sighting(&occurrence);
	} else {
		how = phrase("an unsynchronized map, before %s",
			     who(&now).text);
	}
	if (swaps)
		warn(&occurrence,
		     "the program trusts %u swap%s to have finished %s, which may still %s %s, since %u frame%s may be in flight; the CPU changed that range through %s; call glFenceSync after %s, and glClientWaitSync before the write",
		     swaps, swaps == 1 ? "" : "s", who(&earlier).text, verb,
		     bytes.text, frames, frames == 1 ? "" : "s", how.text,
		     earlier.command);
	else
		warn(&occurrence,
		     "the CPU changed %s through %s, while %s may still %s that range; %s; call glFenceSync after %s, and glClientWaitSync before the write",
		     bytes.text, how.text, who(&earlier).text, verb, order.text,
		     earlier.command);
}

static struct phrase write_under(const struct map_use *map,
				 struct bytes written, const struct call *write)
{
	return phrase("%s wrote %s under a persistent map for reading",
		      who(write).text,
		      what(map->object, written.start, written.end).text);
}

void warn_of_unfinished_read_map(const struct map_use *map,
				 struct bytes written, const struct call *write,
				 const struct queue *writer)
{
	struct occurrence occurrence = occurrence_of(
		FINDING_RACE, TOPIC_READ_MAP, map->object, write->stack);
	struct phrase order =
		last_wait(&occurrence, &writer->finished_by, write->context);
	struct call now = step_call();

	occurrence.facts.stacks[STACK_MAPPED] = map->mapped.stack;
	warn(&occurrence,
	     "%s, and was still unfinished when %s ended the map; %s; call glFenceSync after %s, and glClientWaitSync before the read",
	     write_under(map, written, write).text, who(&now).text, order.text,
	     write->command);
}

void warn_of_read_map_without_barrier(const struct map_use *map,
				      struct bytes written,
				      const struct call *write)
{
	struct occurrence occurrence = occurrence_of(
		FINDING_MISSING_BARRIER, GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT,
		map->object, write->stack);
	struct call now = step_call();

	occurrence.facts.stacks[STACK_MAPPED] = map->mapped.stack;
	warn(&occurrence,
	     "%s, which is not coherent, and no barrier had shown that to the CPU when %s ended the map; call glMemoryBarrier(GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT) before the fence",
	     write_under(map, written, write).text, who(&now).text);
}

static void add_contexts(struct occurrence *occurrence,
			 const struct queue *other, uint32_t its_number)
{
	if (step.queue)
		occurrence->facts.stacks[STACK_CONTEXT] = step.queue->created;
	if (other->number == its_number)
		occurrence->facts.stacks[STACK_EARLIER_CONTEXT] =
			other->created;
}

/* The last thing that put some of @writer's work before the step. */
static const struct wait *last_order(const struct queue *writer)
{
	const struct wait *awaited = &step.queue->awaited_by;

	if (awaited->fence_context == writer->number &&
	    awaited->call.time >= writer->finished_by.call.time)
		return awaited;
	return &writer->finished_by;
}

static enum topic why_unordered(const struct queue *writer, uint64_t time)
{
	const struct wait *wait = last_order(writer);

	if (wait->fence && wait->call.time >= time)
		return TOPIC_EARLY_FENCE;
	if (writer->fenced >= time)
		return TOPIC_IGNORED_FENCE;
	return writer->flushed >= time ? TOPIC_TRUSTS_FLUSH : TOPIC_NO_FENCE;
}

void warn_of_unordered_change(const struct access *access,
			      const struct past *change)
{
	const struct queue *writer = change->track->queue;
	struct call earlier = call_of(change);
	enum topic topic = why_unordered(writer, earlier.time);
	struct occurrence occurrence = occurrence_of(
		FINDING_RACE, topic, access->object->object, earlier.stack);
	struct phrase use = use_of(access, change->start, change->end);
	struct phrase order =
		last_wait(&occurrence, last_order(writer), earlier.context);

	add_contexts(&occurrence, writer, earlier.context);
	if (topic == TOPIC_EARLY_FENCE)
		warn(&occurrence,
		     "%s, which %s changed after the fence that %s waited for; call glFenceSync after the change",
		     use.text, who(&earlier).text,
		     last_order(writer)->call.command);
	else if (topic == TOPIC_IGNORED_FENCE)
		warn(&occurrence,
		     "%s, which %s changed, and nothing has waited for the fence that follows the change; %s; call glWaitSync before the use",
		     use.text, who(&earlier).text, order.text);
	else if (topic == TOPIC_TRUSTS_FLUSH)
		warn(&occurrence,
		     "the program trusts a flush to order two contexts: %s, which %s changed, and a flush starts work but does not wait for it; %s; call glFenceSync before the flush, and glWaitSync before the use",
		     use.text, who(&earlier).text, order.text);
	else
		warn(&occurrence,
		     "%s, which %s changed, with no fence or glFinish between them; %s; call glFenceSync and glFlush after the change, and glWaitSync before the use",
		     use.text, who(&earlier).text, order.text);
}

void warn_of_stale_binding(const struct access *access,
			   const struct past *change)
{
	const struct queue *writer = change->track->queue;
	enum kind kind = access->object->kind;
	struct call earlier = call_of(change);
	struct occurrence occurrence =
		occurrence_of(FINDING_RACE, TOPIC_STALE_BINDING,
			      access->object->object, earlier.stack);

	if (writer->number == earlier.context)
		last_wait(&occurrence, last_order(writer), earlier.context);
	add_contexts(&occurrence, writer, earlier.context);
	warn(&occurrence,
	     "%s, which %s changed, and context %u has not bound it again since; call %s after the wait",
	     use_of(access, change->start, change->end).text,
	     who(&earlier).text, step.queue->number,
	     access->route == ROUTE_ATTACHMENT ? "glBindFramebuffer" :
	     kind == KIND_BUFFER	       ? "glBindBuffer" :
						 "glBindTexture");
}

struct ledger_finding *warn_of_unflushed_fence(const struct call *fence,
					       const struct queue *owner)
{
	struct occurrence occurrence = occurrence_of(
		FINDING_RACE, TOPIC_UNFLUSHED_FENCE, NULL, fence->stack);
	struct call now = step_call();

	add_contexts(&occurrence, owner, fence->context);
	return warn(
		&occurrence,
		"%s waits for a fence that %s made and never flushed, so the wait may never end; call glFlush after %s",
		who(&now).text, who(fence).text, fence->command);
}

static struct phrase how_to_flush(const struct map_use *map,
				  struct bytes changed)
{
	uint64_t start = map->flush_offset, length = map->flush_length;

	if (!map->flushed.command)
		return phrase("call glFlushMappedBufferRange after the write");
	if (map->offset && start < changed.end &&
	    changed.start < start + length)
		return phrase(
			"%s was given offset %" PRIu64
			", which counts from the start of the map at byte %" PRIu64
			", and not from that of the buffer",
			map->flushed.command, start, map->offset);
	return phrase("the last %s %s bytes %" PRIu64 " to %" PRIu64
		      "; flush each range after it is written",
		      map->flushed.command,
		      map->flush_refused ? "was refused for" : "covered",
		      map->offset + start, map->offset + start + length - 1);
}

void warn_of_unflushed(const struct access *access, const struct map_use *map,
		       struct bytes changed)
{
	struct occurrence occurrence =
		occurrence_of(FINDING_UNFLUSHED, 0, map->object, 0);
	struct phrase use = use_of(access, changed.start, changed.end);

	occurrence.facts.stacks[STACK_MAPPED] = map->mapped.stack;
	occurrence.facts.stacks[STACK_ORDERED] = map->flushed.stack;
	if (map->access & GL_MAP_FLUSH_EXPLICIT_BIT)
		warn(&occurrence,
		     "%s, which the CPU changed through a map with GL_MAP_FLUSH_EXPLICIT_BIT from %s, and did not flush; %s",
		     use.text, who(&map->mapped).text,
		     how_to_flush(map, changed).text);
	else
		warn(&occurrence,
		     "%s, which the CPU changed through a map without GL_MAP_COHERENT_BIT from %s; call glMemoryBarrier(GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT) after the write",
		     use.text, who(&map->mapped).text);
}

static const char *barrier_name(uint32_t bit)
{
	for (size_t i = 0; i < ARRAY_SIZE(barrier_names); i++)
		if (barrier_names[i].bit == bit)
			return barrier_names[i].name;
	return "GL_ALL_BARRIER_BITS";
}

void warn_of_missing_barrier(const struct access *access,
			     const struct past *write, uint32_t bit)
{
	const struct call *barrier = &step.queue->last_barrier;
	enum access_route route = write->track->route;
	struct call earlier = call_of(write);
	struct occurrence occurrence =
		occurrence_of(FINDING_MISSING_BARRIER, bit,
			      access->object->object, earlier.stack);

	occurrence.facts.stacks[STACK_ORDERED] = barrier->stack;
	warn(&occurrence,
	     "%s, which %s wrote through %s; %s; call glMemoryBarrier(%s) between them",
	     use_of(access, write->start, write->end).text, who(&earlier).text,
	     route == ROUTE_IMAGE_UNIT	    ? "an image" :
	     route == ROUTE_ATOMIC_COUNTERS ? "an atomic counter" :
					      "a storage block",
	     barrier->time >= earlier.time ?
		     "the barrier that follows lacks the bit for this use" :
		     "no barrier follows",
	     barrier_name(bit));
}

void wording_forget(void)
{
	lookup_clear(&first_sightings);
}
