// SPDX-License-Identifier: MIT
#include "check/sync/sync.h"

#include <GL/gl.h>

#include "check/record/findings.h"
#include "check/sync/accesses.h"
#include "check/sync/barriers.h"
#include "check/sync/exports.h"
#include "check/sync/fences.h"
#include "check/sync/read_maps.h"
#include "check/sync/unflushed.h"

static __thread bool needs_outcome __attribute__((tls_model("initial-exec")));

bool sync_is_checked(void)
{
	return findings_wanted(FINDING_RACE) ||
	       findings_wanted(FINDING_UNFLUSHED) ||
	       findings_wanted(FINDING_MISSING_BARRIER);
}

bool sync_wants(unsigned int type, const void *context)
{
	if (type == SYNC_OUTCOME)
		return needs_outcome;
	return queues_are_several() || shadows_are_eager();
}

static void begin(const char *command, const void *context, const void *group)
{
	step_begin(command, context, group);
	if (unlikely(!list_empty(&shadows)))
		shadows_settle();
}

static void compare_early(void)
{
	if (unlikely(!list_empty(&shadows)))
		shadows_compare_early();
}

static void judge_outcome(void)
{
	needs_outcome = false;
	if (step.queue)
		barriers_judge_outcome();
	step_tick();
}

void sync_operation(const struct operation *operation)
{
	begin(operation->command, operation->context, operation->group);
	if (step.queue)
		needs_outcome = accesses_of_operation(operation);
	/* Some commands tell of their writes only when they have made them. */
	compare_early();
}

static void swap(void)
{
	struct clock clock;

	if (step.queue)
		fences_flush(FLUSH_IMPLIED);
	queues_swap(&clock);
	work_finishes(&clock, NULL);
}

static void barrier(uint32_t bits)
{
	if (bits & GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT)
		unflushed_note_barrier();
	queue_barrier(bits);
}

static void note_bind(const struct observed *object)
{
	struct journal *journal = journal_find(object->object);

	if (journal)
		journal_add_bind(journal);
}

static void event_in_queue(const struct sync_event *event)
{
	switch (event->type) {
	case SYNC_MAP:
		accesses_of_map(event->buffer);
		break;
	case SYNC_FLUSH_RANGE:
	case SYNC_FLUSH_RANGE_REFUSED:
		accesses_of_flush(event->buffer,
				  event->type == SYNC_FLUSH_RANGE_REFUSED);
		break;
	case SYNC_UNMAP:
		accesses_of_unmap(event->buffer);
		break;
	case SYNC_RELEASE:
		fences_flush(FLUSH_AT_RELEASE);
		break;
	case SYNC_FLUSH:
		fences_flush(FLUSH_ASKED);
		break;
	case SYNC_FINISH:
		fences_finish(step.time);
		break;
	case SYNC_BARRIER:
		barrier(event->barriers);
		break;
	case SYNC_FENCE:
		fences_add(event);
		break;
	case SYNC_SERVER_WAIT:
		fences_server_wait(event);
		break;
	case SYNC_FENCE_IMPORT:
		fences_import(event);
		break;
	case SYNC_BIND:
		note_bind(&event->object);
		break;
	default:
		break;
	}
}

void sync_event(const struct sync_event *event)
{
	begin(event->command, event->context, event->group);
	compare_early();
	if (event->type == SYNC_OUTCOME)
		judge_outcome();
	else if (event->type == SYNC_SWAP)
		swap();
	else if (event->type == SYNC_CLIENT_WAIT)
		fences_client_wait(event);
	else if (event->type == SYNC_FENCE_EXPORT)
		fences_export(event);
	else if (step.queue)
		event_in_queue(event);
}

void sync_map_ending(const struct observed *buffer, const char *command,
		     const void *context)
{
	struct journal *journal = journal_find(buffer->object);

	if (!journal || (!journal->shadow && !journal->read_map))
		return;
	begin(command, context, buffer->group);
	if (journal->read_map) {
		read_map_close(journal, buffer);
		return;
	}
	shadow_compare(journal->shadow, 0, UINT64_MAX);
	shadow_close(journal->shadow);
}

void sync_object(enum observed_event event, const struct observed *object)
{
	struct journal *journal;

	if (event == OBSERVED_RESIZED && object->kind != KIND_BUFFER) {
		if (object->kind != KIND_SURFACE)
			journal_set_store(object);
		return;
	}
	if (event != OBSERVED_RESIZED && event != OBSERVED_DESTROYED)
		return;
	journal = journal_find(object->object);
	if (!journal)
		return;
	if (journal->shadow)
		shadow_close(journal->shadow);
	if (journal->read_map)
		read_map_close(journal, NULL);
	unflushed_note_write(journal, 0, UINT64_MAX);
	journal_remove(object->object);
}

void sync_scope_ending(const void *scope)
{
	queue_end(scope);
}

void sync_forget(void)
{
	needs_outcome = false;
	barriers_forget();
	exports_forget();
	fences_forget();
	shadows_forget();
	wording_forget();
	journals_forget();
	queues_forget();
}
