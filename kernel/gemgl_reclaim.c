// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: Reclaim
 *
 * Cached heap pages go back to the system in two ways.
 *
 * While a heap has any, it ticks twice a second. As many pages as stayed in the
 * cache through all of the last four ticks were not needed for two seconds, and
 * are purged. So a busy client also loses the part that it does not reuse.
 *
 * A shrinker takes them under memory pressure. The heaps are on a list_lru,
 * since only that makes the kernel call a module's shrinker for a cgroup at its
 * limit. A heap belongs to the cgroup that opened the file.
 */

#include "gemgl_compat.h"
#include "gemgl_heap.h"
#include "gemgl_reclaim.h"

#define GEMGL_TICK (2 * HZ / GEMGL_IDLE_TICKS)

static struct kmem_cache *gemgl_reclaim_slab;
static struct shrinker *gemgl_shrinker;
static struct list_lru gemgl_heaps;

/* Guards the removal of a heap from gemgl_heaps: a reader's heap stays. */
static DECLARE_RWSEM(gemgl_heaps_sem);

static void gemgl_reclaim_tick(struct work_struct *work)
{
	struct gemgl_reclaim *reclaim =
		container_of(work, struct gemgl_reclaim, tick.work);
	unsigned long *lows = reclaim->lows;
	unsigned long idle = ULONG_MAX;
	int i;

	mutex_lock(&reclaim->lock);

	memmove(lows + 1, lows, (GEMGL_IDLE_TICKS - 1) * sizeof(*lows));
	lows[0] = gemgl_heap_take_low(reclaim->heap);
	for (i = 0; i < GEMGL_IDLE_TICKS; i++)
		idle = min(idle, lows[i]);
	for (i = 0; i < GEMGL_IDLE_TICKS; i++)
		lows[i] -= idle;

	/* A free that the trim does not see finds this clear, by the heap's lock. */
	WRITE_ONCE(reclaim->ticking, false);
	if (gemgl_heap_trim(reclaim->heap, idle)) {
		WRITE_ONCE(reclaim->ticking, true);
		queue_delayed_work(system_unbound_wq, &reclaim->tick,
				   GEMGL_TICK);
	}

	mutex_unlock(&reclaim->lock);
}

void gemgl_reclaim_start(struct gemgl_reclaim *reclaim)
{
	mutex_lock(&reclaim->lock);
	if (!reclaim->ticking) {
		WRITE_ONCE(reclaim->ticking, true);
		/* What was cached before now does not count. */
		gemgl_heap_take_low(reclaim->heap);
		memset(reclaim->lows, 0, sizeof(reclaim->lows));
		queue_delayed_work(system_unbound_wq, &reclaim->tick,
				   GEMGL_TICK);
	}
	mutex_unlock(&reclaim->lock);
}

/* What a walk over one cgroup's heaps found. */
struct gemgl_census {
	unsigned long cached;
	unsigned long most;
	struct gemgl_heap *fullest;
};

static enum lru_status gemgl_census_add(struct list_head *item,
					struct list_lru_one *list,
					spinlock_t *lock, void *data)
{
	struct gemgl_heap *heap =
		container_of(item, struct gemgl_reclaim, shrinker_link)->heap;
	unsigned long cached = gemgl_heap_peek_cached(heap);
	struct gemgl_census *census = data;

	census->cached += cached;
	if (cached > census->most && !gemgl_heap_is_busy(heap)) {
		census->most = cached;
		census->fullest = heap;
	}
	return LRU_SKIP;
}

static struct gemgl_census gemgl_census_take(struct shrink_control *sc)
{
	struct gemgl_census census = {};
	unsigned long all = ULONG_MAX;

	list_lru_walk_one(&gemgl_heaps, sc->nid, sc->memcg, gemgl_census_add,
			  &census, &all);
	return census;
}

/* Never SHRINK_EMPTY: nothing would ask for the cgroup to be visited again. */
static unsigned long gemgl_shrinker_count(struct shrinker *shrinker,
					  struct shrink_control *sc)
{
	return gemgl_census_take(sc).cached;
}

static unsigned long gemgl_shrinker_scan(struct shrinker *shrinker,
					 struct shrink_control *sc)
{
	unsigned long freed = SHRINK_STOP;
	struct gemgl_heap *heap;

	if (!(sc->gfp_mask & __GFP_FS) || !down_read_trylock(&gemgl_heaps_sem))
		return SHRINK_STOP;

	heap = gemgl_census_take(sc).fullest;
	if (heap)
		freed = gemgl_heap_try_trim(heap, sc->nr_to_scan) ?:
								    SHRINK_STOP;

	up_read(&gemgl_heaps_sem);
	return freed;
}

/* @heap must outlive the result. Returns NULL without memory. */
struct gemgl_reclaim *gemgl_reclaim_create(struct gemgl_heap *heap)
{
	struct gemgl_reclaim *reclaim;

	reclaim = kmem_cache_alloc_lru(gemgl_reclaim_slab, &gemgl_heaps,
				       GFP_KERNEL | __GFP_ZERO);
	if (!reclaim)
		return NULL;

	reclaim->heap = heap;
	mutex_init(&reclaim->lock);
	INIT_DELAYED_WORK(&reclaim->tick, gemgl_reclaim_tick);
	INIT_LIST_HEAD(&reclaim->shrinker_link);
	list_lru_add_obj(&gemgl_heaps, &reclaim->shrinker_link);
	return reclaim;
}

/* Waits for reclaim to finish with the heap. */
void gemgl_reclaim_destroy(struct gemgl_reclaim *reclaim)
{
	down_write(&gemgl_heaps_sem);
	list_lru_del_obj(&gemgl_heaps, &reclaim->shrinker_link);
	up_write(&gemgl_heaps_sem);

	cancel_delayed_work_sync(&reclaim->tick);
	kmem_cache_free(gemgl_reclaim_slab, reclaim);
}

int __init gemgl_reclaim_init(void)
{
	gemgl_reclaim_slab = KMEM_CACHE(gemgl_reclaim, SLAB_ACCOUNT);
	if (!gemgl_reclaim_slab)
		return -ENOMEM;

	gemgl_shrinker = shrinker_alloc(
		SHRINKER_MEMCG_AWARE | SHRINKER_NUMA_AWARE, "drm-gemgl");
	if (!gemgl_shrinker)
		goto err_slab;

	if (list_lru_init_memcg(&gemgl_heaps, gemgl_shrinker))
		goto err_shrinker;

	/* The pages hold nothing of value: they should go before any other. */
	gemgl_shrinker->seeks = 0;
	gemgl_shrinker->scan_objects = gemgl_shrinker_scan;
	/* The shrinker may be live already: see shrinker_alloc(). */
	smp_store_release(&gemgl_shrinker->count_objects, gemgl_shrinker_count);
	shrinker_register(gemgl_shrinker);
	return 0;

err_shrinker:
	shrinker_free(gemgl_shrinker);
err_slab:
	kmem_cache_destroy(gemgl_reclaim_slab);
	return -ENOMEM;
}

void gemgl_reclaim_exit(void)
{
	shrinker_free(gemgl_shrinker);
	list_lru_destroy(&gemgl_heaps);
	kmem_cache_destroy(gemgl_reclaim_slab);
}
