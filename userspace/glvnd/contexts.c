// SPDX-License-Identifier: MIT
#include "glvnd/contexts.h"

#include <pthread.h>
#include <stdlib.h>

#include "gl/attach.h"
#include "gl/context.h"
#include "gl/images/surface.h"
#include "gl/images/thumbnails.h"
#include "gl/objects/ordering.h"
#include "renderer/camera.h"
#include "renderer/pinner.h"
#include "util/list.h"
#include "util/lock.h"

struct pairing {
	/* The list, the thread where it is current, and each pairing_get(). */
	atomic_uint refs;
	const void *display, *handle;
	struct context *ctx;
	struct pinner *pinner;
	struct camera *camera; /* The same for a whole share group, or NULL. */
	bool is_ending; /* Known only if it has a camera. */
	struct list link;
};

static struct lock pairings_lock; /* Guards @pairings. Held across fork(). */
/* Newest first: Mesa may reuse a handle before its last pairing is removed. */
static struct list pairings = LIST_INIT(pairings);

static __thread struct pairing *current;
static __thread bool exit_postponed;
static pthread_key_t thread_exit_key;
static atomic_bool is_exiting;

static void lock_pairings(void)
{
	lock_acquire(&pairings_lock);
}

static void unlock_pairings(void)
{
	lock_release(&pairings_lock);
}

/* A thread that ends with a context current must not keep its buffers. */
static void release_at_thread_exit(void *value)
{
	/* The program's own destructors, which may call GL, go first. */
	if (!exit_postponed) {
		exit_postponed = true;
		pthread_setspecific(thread_exit_key, value);
		return;
	}
	pairing_will_switch(NULL);
	pairing_switch(NULL);
}

__attribute__((constructor)) static void register_thread_and_fork_handlers(void)
{
	pthread_key_create(&thread_exit_key, release_at_thread_exit);
	pthread_atfork(lock_pairings, unlock_pairings, unlock_pairings);
}

struct pairing *pairing_get(const void *handle)
{
	struct pairing *pairing, *found = NULL;

	lock_pairings();
	list_for_each_entry(pairing, &pairings, link) {
		if (pairing->handle == handle) {
			found = pairing;
			break;
		}
	}
	/* It may be destroyed and still current. */
	if (!found && current && current->handle == handle)
		found = current;
	if (found)
		found->refs++;
	unlock_pairings();
	return found;
}

void pairing_put(struct pairing *pairing)
{
	if (!pairing || --pairing->refs)
		return;
	context_destroy(pairing->ctx);
	pinner_destroy(pairing->pinner);
	camera_unref(pairing->camera);
	free(pairing);
}

struct context *pairing_context(const struct pairing *pairing)
{
	return pairing ? pairing->ctx : NULL;
}

bool pairing_add(const void *display, const void *handle, struct pairing *share,
		 struct pinner *pinner)
{
	struct pairing *pairing = malloc(sizeof(*pairing));
	struct context *ctx =
		pairing ? context_create(share ? share->ctx : NULL) : NULL;

	if (!ctx) {
		pinner_destroy(pinner);
		free(pairing);
		return false;
	}
	*pairing = (struct pairing){
		.refs = 1,
		.display = display,
		.handle = handle,
		.ctx = ctx,
		.pinner = pinner,
		.camera = camera_ref(share ? share->camera : NULL),
	};
	display_context_created(display, (uintptr_t)handle, ctx);
	lock_pairings();
	list_add(&pairing->link, &pairings);
	unlock_pairings();
	return true;
}

/* The caller holds the lock, so no other thread has Mesa destroy the context. */
static void take_thumbnails(const struct pairing *pairing)
{
	if (pairing->camera && !pairing->is_ending)
		thumbnails_take(pairing->ctx, pairing->camera,
				(void *)pairing->handle);
}

static void take_last_thumbnails(void)
{
	const struct pairing *pairing;

	if (atomic_exchange(&is_exiting, true) || !camera_can_run_here())
		return;
	lock_pairings();
	list_for_each_entry(pairing, &pairings, link)
		take_thumbnails(pairing);
	unlock_pairings();
}

void pairing_set_camera(const void *handle, struct camera *camera)
{
	struct pairing *pairing = pairing_get(handle);

	observer_set_thumbnail_taker(take_last_thumbnails);
	if (pairing)
		pairing->camera = camera;
	else
		camera_unref(camera);
	pairing_put(pairing);
}

void pairing_will_be_removed(struct pairing *pairing)
{
	const struct pairing *other;
	bool is_last;

	if (!pairing || !pairing->camera || is_exiting ||
	    !camera_can_run_here())
		return;
	lock_pairings();
	is_last = !list_empty(&pairing->link);
	list_for_each_entry(other, &pairings, link)
		is_last &= other == pairing || other->is_ending ||
			   other->camera != pairing->camera;
	if (is_last)
		take_thumbnails(pairing);
	pairing->is_ending = true;
	unlock_pairings();
}

void pairings_will_lose_display(const void *display)
{
	bool can_take = thumbnails_are_wanted() && !is_exiting &&
			camera_can_run_here();
	struct pairing *pairing;

	lock_pairings();
	list_for_each_entry(pairing, &pairings, link) {
		if (pairing->display != display)
			continue;
		if (can_take)
			take_thumbnails(pairing);
		camera_retire(pairing->camera);
	}
	unlock_pairings();
}

void pairing_remove(struct pairing *pairing)
{
	bool listed;

	if (!pairing)
		return;
	lock_pairings();
	listed = !list_empty(&pairing->link);
	list_remove(&pairing->link);
	unlock_pairings();
	if (listed)
		pairing_put(pairing);
}

static struct pairing *unlist_one_of(const void *display)
{
	struct pairing *pairing, *found = NULL;

	lock_pairings();
	list_for_each_entry(pairing, &pairings, link) {
		if (pairing->display == display) {
			list_remove(&pairing->link);
			found = pairing;
			break;
		}
	}
	unlock_pairings();
	return found;
}

void pairings_remove_display(const void *display)
{
	struct pairing *pairing;

	display_ending(display);
	while ((pairing = unlist_one_of(display)))
		pairing_put(pairing);
}

bool pairing_is_current_on(const void *display)
{
	return current && current->display == display;
}

bool pairing_current_is_alive(void)
{
	bool alive;

	lock_pairings();
	alive = current && !list_empty(&current->link);
	unlock_pairings();
	return alive;
}

void pairing_will_switch(const struct pairing *next)
{
	if (next == current)
		return;
	context_retire_current();
	ordering_tell("the release of the context", SYNC_RELEASE);
}

bool pairing_switch(struct pairing *next)
{
	struct pairing *previous = current;

	current_pinner = next ? next->pinner : NULL;
	if (!context_make_current(next ? next->ctx : NULL)) {
		current_pinner = previous ? previous->pinner : NULL;
		return false;
	}
	current = next;
	if (!current)
		surfaces_make_current(NULL, 0, 0);
	if (current)
		current->refs++;
	pthread_setspecific(thread_exit_key, current);
	if (current != previous)
		observe_made_current(pairing_context(current));
	ordering_tell("the making current of the context", SYNC_MAKE_CURRENT);
	pairing_put(previous);
	return true;
}
