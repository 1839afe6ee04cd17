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

#define GEMGL_TICK (2 * HZ / GEMGL_IDLE_TICKS)

static struct kmem_cache *gemgl_heap_slab;
static struct shrinker *gemgl_shrinker;
static struct list_lru gemgl_heaps;

/* Guards the removal of a heap from gemgl_heaps: a reader's heap stays. */
static DECLARE_RWSEM(gemgl_heaps_sem);

static void gemgl_reclaim_tick(struct work_struct *work)
{
	struct gemgl_heap *heap =
		container_of(work, struct gemgl_heap, reclaim.tick.work);
	struct gemgl_reclaim *reclaim = &heap->reclaim;
	unsigned long *lows = reclaim->past_lows;
	unsigned long idle;
	int i;

	mutex_lock(&heap->lock);

	idle = reclaim->low;
	for (i = GEMGL_IDLE_TICKS - 1; i > 0; i--) {
		lows[i] = lows[i - 1];
		idle = min(idle, lows[i]);
	}
	lows[0] = reclaim->low;

	gemgl_heap_trim(heap, idle);
	for (i = 0; i < GEMGL_IDLE_TICKS; i++)
		lows[i] -= idle;

	reclaim->low = heap->cached;
	reclaim->ticking = heap->cached;
	if (reclaim->ticking)
		queue_delayed_work(system_unbound_wq, &reclaim->tick,
				   GEMGL_TICK);

	mutex_unlock(&heap->lock);
}

void gemgl_reclaim_start_ticking(struct gemgl_heap *heap)
{
	struct gemgl_reclaim *reclaim = &heap->reclaim;

	lockdep_assert_held(&heap->lock);

	reclaim->ticking = true;
	reclaim->low = heap->cached;
	memset(reclaim->past_lows, 0, sizeof(reclaim->past_lows));
	queue_delayed_work(system_unbound_wq, &reclaim->tick, GEMGL_TICK);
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
		container_of(item, struct gemgl_heap, reclaim.shrinker_link);
	/* An estimate will do, and the heap's lock cannot be taken here. */
	unsigned long cached = data_race(heap->cached);
	struct gemgl_census *census = data;

	census->cached += cached;
	if (cached > census->most && !mutex_is_locked(&heap->lock)) {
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
	if (heap && mutex_trylock(&heap->lock)) {
		freed = gemgl_heap_trim(heap, sc->nr_to_scan);
		mutex_unlock(&heap->lock);
	}

	up_read(&gemgl_heaps_sem);
	return freed;
}

/* Returns a zeroed heap, which reclaim leaves alone until it caches a page. */
struct gemgl_heap *gemgl_reclaim_alloc_heap(void)
{
	struct gemgl_heap *heap;

	heap = kmem_cache_alloc_lru(gemgl_heap_slab, &gemgl_heaps,
				    GFP_KERNEL | __GFP_ZERO);
	if (!heap)
		return NULL;

	INIT_DELAYED_WORK(&heap->reclaim.tick, gemgl_reclaim_tick);
	INIT_LIST_HEAD(&heap->reclaim.shrinker_link);
	list_lru_add_obj(&gemgl_heaps, &heap->reclaim.shrinker_link);
	return heap;
}

/* Waits for reclaim to finish with the heap. */
void gemgl_reclaim_free_heap(struct gemgl_heap *heap)
{
	down_write(&gemgl_heaps_sem);
	list_lru_del_obj(&gemgl_heaps, &heap->reclaim.shrinker_link);
	up_write(&gemgl_heaps_sem);

	cancel_delayed_work_sync(&heap->reclaim.tick);
	mutex_destroy(&heap->lock);
	kmem_cache_free(gemgl_heap_slab, heap);
}

int __init gemgl_reclaim_init(void)
{
	gemgl_heap_slab = KMEM_CACHE(gemgl_heap, SLAB_ACCOUNT);
	if (!gemgl_heap_slab)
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
	kmem_cache_destroy(gemgl_heap_slab);
	return -ENOMEM;
}

void gemgl_reclaim_exit(void)
{
	shrinker_free(gemgl_shrinker);
	list_lru_destroy(&gemgl_heaps);
	kmem_cache_destroy(gemgl_heap_slab);
}
