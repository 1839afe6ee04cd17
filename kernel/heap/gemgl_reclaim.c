// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: Reclaim
 *
 * A heap's cached pages go back to the system in two ways, and its spares likewise.
 *
 * While a heap has any, it ticks twice a second. As many pages as stayed in the
 * cache through all of the last four ticks were not needed for two seconds, and
 * are purged. So a busy client also loses the part that it does not reuse.
 *
 * A shrinker takes them under memory pressure. The heaps that tick are on a
 * list_lru, since only that makes the kernel call a module's shrinker for a
 * cgroup at its limit. A heap belongs to the cgroup that opened the file.
 *
 * The shrinker does not purge. That waits for folio locks, and the task in
 * reclaim may hold them itself, as MADV_COLLAPSE does while it swaps pages in.
 * A worker purges. The shrinker waits for it, or a cgroup would be out of
 * memory with its cache still full, but only for a limited time.
 */

#include "gemgl_compat.h"
#include "gemgl_heap.h"
#include "gemgl_reclaim.h"

#define GEMGL_TICK (2 * HZ / GEMGL_IDLE_TICKS)
#define GEMGL_SHRINK_WAIT (HZ / 2)
/* Heaps to look at under the list's spinlock. Each look takes the next ones. */
#define GEMGL_SHRINK_SAMPLE 32

static struct kmem_cache *gemgl_reclaim_slab;
static struct workqueue_struct *gemgl_reclaim_wq;
static struct shrinker *gemgl_shrinker;
static struct list_lru gemgl_heaps;

/* Records this tick's @low. Returns what has stayed unused, and forgets that. */
static unsigned long gemgl_take_idle(unsigned long *lows, unsigned long low)
{
	unsigned long idle = ULONG_MAX;
	int i;

	memmove(lows + 1, lows, (GEMGL_IDLE_TICKS - 1) * sizeof(*lows));
	lows[0] = low;
	for (i = 0; i < GEMGL_IDLE_TICKS; i++)
		idle = min(idle, lows[i]);
	for (i = 0; i < GEMGL_IDLE_TICKS; i++)
		lows[i] -= idle;
	return idle;
}

static void gemgl_reclaim_tick(struct work_struct *work)
{
	struct gemgl_reclaim *reclaim =
		container_of(work, struct gemgl_reclaim, tick.work);
	struct gemgl_cached low, idle;

	mutex_lock(&reclaim->lock);

	low = gemgl_heap_take_low(reclaim->heap);
	idle.pages = gemgl_take_idle(reclaim->lows.pages, low.pages);
	idle.spares = gemgl_take_idle(reclaim->lows.spares, low.spares);

	/* A free that the trim does not see finds this clear, by the heap's lock. */
	WRITE_ONCE(reclaim->ticking, false);
	if (gemgl_heap_trim(reclaim->heap, idle)) {
		WRITE_ONCE(reclaim->ticking, true);
		queue_delayed_work(gemgl_reclaim_wq, &reclaim->tick,
				   GEMGL_TICK);
	} else {
		list_lru_del_obj(&gemgl_heaps, &reclaim->shrinker_link);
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
		memset(&reclaim->lows, 0, sizeof(reclaim->lows));
		list_lru_add_obj(&gemgl_heaps, &reclaim->shrinker_link);
		queue_delayed_work(gemgl_reclaim_wq, &reclaim->tick,
				   GEMGL_TICK);
	}
	mutex_unlock(&reclaim->lock);
}

static void gemgl_reclaim_put(struct gemgl_reclaim *reclaim)
{
	if (refcount_dec_and_test(&reclaim->refs))
		kmem_cache_free(gemgl_reclaim_slab, reclaim);
}

static void gemgl_reclaim_shrink(struct work_struct *work)
{
	struct gemgl_reclaim *reclaim =
		container_of(work, struct gemgl_reclaim, shrink);
	struct gemgl_cached most = { .pages = READ_ONCE(reclaim->wanted) };

	most.spares = most.pages * GEMGL_SPARES_PER_PAGE;
	gemgl_heap_trim(reclaim->heap, most);
	WRITE_ONCE(reclaim->wanted, 0);
	wake_up_all(&reclaim->shrunk);
}

/* What a look at some of one cgroup's heaps found. */
struct gemgl_sample {
	unsigned long heaps;
	unsigned long pages;
	/* For a scan: the most pages to take, and the heap, with a reference. */
	unsigned long most;
	struct gemgl_reclaim *chosen;
};

static enum lru_status gemgl_sample_count(struct list_head *item,
					  GEMGL_LRU_WALK_ARGS, void *data)
{
	struct gemgl_reclaim *reclaim =
		container_of(item, struct gemgl_reclaim, shrinker_link);
	struct gemgl_sample *sample = data;

	sample->heaps++;
	sample->pages += gemgl_heap_peek_cached(reclaim->heap);
	return LRU_ROTATE;
}

/* The work is queued from here because a heap that is on the list is alive. */
static enum lru_status gemgl_sample_choose(struct list_head *item,
					   GEMGL_LRU_WALK_ARGS, void *data)
{
	struct gemgl_reclaim *reclaim =
		container_of(item, struct gemgl_reclaim, shrinker_link);
	struct gemgl_sample *sample = data;
	unsigned long pages;

	if (sample->chosen)
		return LRU_SKIP;

	pages = min(gemgl_heap_peek_cached(reclaim->heap), sample->most);
	if (!READ_ONCE(reclaim->wanted)) {
		/* It may be this very task that has the heap locked. */
		if (!pages || gemgl_heap_is_busy(reclaim->heap))
			return LRU_ROTATE;

		WRITE_ONCE(reclaim->wanted, pages);
		WRITE_ONCE(reclaim->deadline, jiffies + GEMGL_SHRINK_WAIT);
		queue_work(gemgl_reclaim_wq, &reclaim->shrink);
	} else if (time_after_eq(jiffies, reclaim->deadline)) {
		return LRU_ROTATE;
	}

	refcount_inc(&reclaim->refs);
	sample->chosen = reclaim;
	sample->pages = max(pages, 1ul);
	return LRU_ROTATE;
}

/* Returns how many heaps there are in all. */
static unsigned long gemgl_sample_take(struct gemgl_sample *sample,
				       struct shrink_control *sc,
				       list_lru_walk_cb look)
{
	unsigned long heaps = list_lru_shrink_count(&gemgl_heaps, sc);
	unsigned long some = min_t(unsigned long, heaps, GEMGL_SHRINK_SAMPLE);

	list_lru_walk_one(&gemgl_heaps, sc->nid, sc->memcg, look, sample,
			  &some);
	return heaps;
}

static unsigned long gemgl_shrinker_count(struct shrinker *shrinker,
					  struct shrink_control *sc)
{
	struct gemgl_sample sample = {};
	unsigned long heaps =
		gemgl_sample_take(&sample, sc, gemgl_sample_count);

	if (!heaps)
		return SHRINK_EMPTY;
	return sample.heaps ? mult_frac(sample.pages, heaps, sample.heaps) : 0;
}

static unsigned long gemgl_shrinker_scan(struct shrinker *shrinker,
					 struct shrink_control *sc)
{
	struct gemgl_sample sample = { .most = sc->nr_to_scan };
	struct gemgl_reclaim *reclaim;
	long left;

	if (!(sc->gfp_mask & __GFP_FS))
		return SHRINK_STOP;

	gemgl_sample_take(&sample, sc, gemgl_sample_choose);
	reclaim = sample.chosen;
	if (!reclaim)
		return SHRINK_STOP;

	left = READ_ONCE(reclaim->deadline) - jiffies;
	left = wait_event_timeout(reclaim->shrunk, !READ_ONCE(reclaim->wanted),
				  max(left, 0l));
	gemgl_reclaim_put(reclaim);

	sc->nr_scanned = sample.pages;
	return left ? sample.pages : SHRINK_STOP;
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
	INIT_WORK(&reclaim->shrink, gemgl_reclaim_shrink);
	init_waitqueue_head(&reclaim->shrunk);
	refcount_set(&reclaim->refs, 1);
	INIT_LIST_HEAD(&reclaim->shrinker_link);
	return reclaim;
}

/* Waits for reclaim to finish with the heap. */
void gemgl_reclaim_destroy(struct gemgl_reclaim *reclaim)
{
	cancel_delayed_work_sync(&reclaim->tick);
	list_lru_del_obj(&gemgl_heaps, &reclaim->shrinker_link);
	flush_work(&reclaim->shrink);
	gemgl_reclaim_put(reclaim);
}

int __init gemgl_reclaim_init(void)
{
	gemgl_reclaim_slab = KMEM_CACHE(gemgl_reclaim, SLAB_ACCOUNT);
	if (!gemgl_reclaim_slab)
		return -ENOMEM;

	gemgl_reclaim_wq = alloc_workqueue("gemgl-reclaim",
					   WQ_UNBOUND | WQ_MEM_RECLAIM, 0);
	if (!gemgl_reclaim_wq)
		goto err_slab;

	gemgl_shrinker = shrinker_alloc(
		SHRINKER_MEMCG_AWARE | SHRINKER_NUMA_AWARE, "drm-gemgl");
	if (!gemgl_shrinker)
		goto err_wq;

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
err_wq:
	destroy_workqueue(gemgl_reclaim_wq);
err_slab:
	kmem_cache_destroy(gemgl_reclaim_slab);
	return -ENOMEM;
}

void gemgl_reclaim_exit(void)
{
	shrinker_free(gemgl_shrinker);
	list_lru_destroy(&gemgl_heaps);
	destroy_workqueue(gemgl_reclaim_wq);
	kmem_cache_destroy(gemgl_reclaim_slab);
}
