// SPDX-License-Identifier: MIT
#include "device/embedded/cache.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

#define CACHE_LIMIT MIB(128)
#define CACHE_GRANT_AHEAD MIB(1)
#define TICK_NS 250000000
#define TICKS_UNTIL_IDLE 8

/* The caller holds both locks. */
static void empty_cache(struct embedded_device *device,
			struct embedded_pool *pool)
{
	heap_purge(&pool->heap);
	device->cache_granted -= pool->cache_grant;
	pool->cache_grant = 0;
	embedded_show_pool(pool);
}

/* Returns whether anything is still cached. */
static bool tick(struct embedded_device *device)
{
	struct embedded_pool *pool;
	bool trimming;

	lock_acquire(&device->lock);
	list_for_each_entry(pool, &device->pools, link) {
		lock_acquire(&pool->lock);
		if (++pool->idle_ticks > TICKS_UNTIL_IDLE)
			empty_cache(device, pool);
		else if (pool->idle_ticks == 1 && !pool->heap.shared)
			heap_offer_cache(&pool->heap);
		lock_release(&pool->lock);
	}
	trimming = device->cache_granted;
	device->trimming = trimming;
	lock_release(&device->lock);
	return trimming;
}

static void *trim(void *device)
{
	const struct timespec pause = { .tv_nsec = TICK_NS };

	pthread_setname_np(pthread_self(), "gemgl-trim");
	do
		nanosleep(&pause, NULL);
	while (tick(device));
	return NULL;
}

static bool start_trimming(struct embedded_device *device)
{
	sigset_t all, saved;
	pthread_t thread;

	if (device->trimming)
		return true;
	/* The program's signals must not be handled on our thread. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &saved);
	device->trimming = !pthread_create(&thread, NULL, trim, device);
	pthread_sigmask(SIG_SETMASK, &saved, NULL);
	if (device->trimming)
		pthread_detach(thread);
	return device->trimming;
}

/*
 * Raises the pool's grant by @size. A full cache is emptied first, or old
 * fragments would keep out the sizes that the program uses now.
 */
static bool grant_cache(struct embedded_device *device,
			struct embedded_pool *pool, size_t size)
{
	struct embedded_pool *other;
	size_t needed, grant;

	if (size > CACHE_LIMIT || !start_trimming(device))
		return false;

	needed = pool->heap.cached + size;
	needed -= MIN(needed, pool->cache_grant);
	if (needed > CACHE_LIMIT - device->cache_granted) {
		empty_cache(device, pool);
		needed = size;
	}
	list_for_each_entry(other, &device->pools, link) {
		if (other == pool ||
		    needed <= CACHE_LIMIT - device->cache_granted)
			continue;
		/* Only the holder of the device's lock takes two pools'. */
		lock_acquire(&other->lock);
		empty_cache(device, other);
		lock_release(&other->lock);
	}

	grant = MIN(needed + CACHE_GRANT_AHEAD,
		    CACHE_LIMIT - device->cache_granted);
	device->cache_granted += grant;
	pool->cache_grant += grant;
	return true;
}

void embedded_cache_overflow(struct embedded_device *device,
			     struct embedded_pool *pool, struct extent *extent)
{
	bool cache;

	lock_acquire(&device->lock);
	lock_acquire(&pool->lock);
	cache = grant_cache(device, pool, extent->size);
	lock_release(&device->lock);
	heap_free(&pool->heap, extent, cache);
	embedded_show_pool(pool);
	lock_release(&pool->lock);
}
