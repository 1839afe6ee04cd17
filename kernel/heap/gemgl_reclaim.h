/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_RECLAIM_H
#define GEMGL_RECLAIM_H

#include <linux/mutex.h>
#include <linux/refcount.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#define GEMGL_IDLE_TICKS 4

struct gemgl_heap;

/* Watches over the cache of one heap. */
struct gemgl_reclaim {
	struct gemgl_heap *heap;
	/* The client's, and one for each shrinker that waits. */
	refcount_t refs;

	/* Guards @lows and the changes of @ticking. */
	struct mutex lock;
	bool ticking;
	/* The least that was cached in each of the last ticks. */
	struct {
		unsigned long pages[GEMGL_IDLE_TICKS];
		unsigned long spares[GEMGL_IDLE_TICKS];
	} lows;
	struct delayed_work tick;

	/* On the shrinker's list while @ticking. */
	struct list_head shrinker_link;
	/* Set under that list's lock. @shrink clears @wanted when it is done. */
	unsigned long wanted;
	unsigned long deadline;
	struct work_struct shrink;
	wait_queue_head_t shrunk;
};

int gemgl_reclaim_init(void);
void gemgl_reclaim_exit(void);
struct gemgl_reclaim *gemgl_reclaim_create(struct gemgl_heap *heap);
void gemgl_reclaim_destroy(struct gemgl_reclaim *reclaim);
void gemgl_reclaim_start(struct gemgl_reclaim *reclaim);

/* To be called after an object of the heap is freed. */
static inline void gemgl_reclaim_notify(struct gemgl_reclaim *reclaim)
{
	if (!READ_ONCE(reclaim->ticking))
		gemgl_reclaim_start(reclaim);
}

#endif /* GEMGL_RECLAIM_H */
