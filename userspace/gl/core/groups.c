// SPDX-License-Identifier: MIT
#include "gl/core/groups.h"

#include <pthread.h>
#include <time.h>

#include "util/cancel.h"

#define LOCK_TRIES 200

/* Guards @groups. Taken before a group's, and held across fork(). */
static struct lock groups_lock;
static struct list groups = LIST_INIT(groups);

static void lock_groups(void)
{
	lock_acquire(&groups_lock);
}

static void unlock_groups(void)
{
	lock_release(&groups_lock);
}

__attribute__((constructor)) static void register_fork_handlers(void)
{
	pthread_atfork(lock_groups, unlock_groups, unlock_groups);
}

void groups_add(struct group *group)
{
	lock_groups();
	list_add(&group->link, &groups);
	unlock_groups();
}

void groups_remove(struct group *group)
{
	lock_groups();
	list_remove(&group->link);
	unlock_groups();
}

uint64_t groups_count_buffers(void)
{
	struct group *group;
	uint64_t count = 0;

	lock_groups();
	list_for_each_entry(group, &groups, link) {
		lock_acquire(&group->lock);
		count += group->buffer_count;
		lock_release(&group->lock);
	}
	unlock_groups();
	return count;
}

/* At exit, a thread that will never run again may hold the lock. */
static bool lock_patiently(struct lock *lock)
{
	POSTPONE_CANCELLATION;
	const struct timespec pause = { .tv_nsec = 1000000 };

	for (int i = 0; i < LOCK_TRIES; i++) {
		if (lock_try(lock))
			return true;
		nanosleep(&pause, NULL);
	}
	return false;
}

bool group_lock_patiently(struct group *group)
{
	return lock_patiently(&group->lock);
}

void groups_visit_at_exit(void (*visit)(struct group *group))
{
	struct group *group;

	if (!lock_patiently(&groups_lock))
		return;
	list_for_each_entry(group, &groups, link) {
		if (!lock_patiently(&group->lock))
			continue;
		if (!list_empty(&group->contexts))
			visit(group);
		lock_release(&group->lock);
	}
	unlock_groups();
}
