// SPDX-License-Identifier: MIT
#include "gl/attach.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "gl/core/command.h"
#include "gl/core/observe.h"
#include "gl/holders/holders.h"
#include "util/complain.h"

#define LOCK_TRIES 200

static struct lock groups_lock; /* Guards @groups. Taken before a group's. */
static struct list groups = LIST_INIT(groups);

static void report_holder(const struct group *group,
			  const struct buffer *buffer, const char *holder)
{
	struct observed observed = observed_buffer(group, buffer);

	observer->held(&observed, holder, NULL);
}

/* At exit, a thread that will never run again may hold the lock. */
static bool lock_patiently(struct lock *lock)
{
	const struct timespec pause = { .tv_nsec = 1000000 };

	for (int i = 0; i < LOCK_TRIES; i++) {
		if (lock_try(lock))
			return true;
		nanosleep(&pause, NULL);
	}
	return false;
}

static void report_held(void)
{
	struct group *group;

	if (!lock_patiently(&groups_lock))
		return;
	list_for_each_entry(group, &groups, link) {
		if (!lock_patiently(&group->lock))
			continue;
		if (!list_empty(&group->contexts))
			holders_of_deleted(group, report_holder);
		lock_release(&group->lock);
	}
	lock_release(&groups_lock);
}

static const void *get_current_context(void)
{
	return current_context;
}

static void load(void)
{
	static const struct observer_services services = {
		report_held, get_current_context
	};
	const char *path = secure_getenv("GEMGL_OBSERVER");
	__typeof__(gemgl_observer_attach) *attach;
	void *module;

	if (!path || !*path)
		return;
	module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	attach = module ? dlsym(module, "gemgl_observer_attach") : NULL;
	if (attach)
		observer = attach(&services);
	else
		complain("cannot load the checker: %s", dlerror());
}

void observer_load(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, load);
}

void observe_group_created(struct group *group)
{
	if (!observer)
		return;
	lock_acquire(&groups_lock);
	list_add(&group->link, &groups);
	lock_release(&groups_lock);
}

void observe_group_ending(struct group *group)
{
	if (!observer)
		return;
	holders_of_deleted(group, report_holder);
	observer->scope_ending(group);
}

void observe_group_forget(struct group *group)
{
	if (!observer)
		return;
	lock_acquire(&groups_lock);
	list_remove(&group->link);
	lock_release(&groups_lock);
}

COLD void observe_no_context(const char *command)
{
	observer_load();
	if (observer)
		observer->no_context(command);
}
