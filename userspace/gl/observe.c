// SPDX-License-Identifier: MIT
#include "gl/observe.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "gl/command.h"
#include "gl/holders.h"
#include "util/complain.h"

#define LOCK_TRIES 200

const struct observer *observer;

static struct lock groups_lock; /* Guards @groups. Taken before a group's. */
static struct list groups = LIST_INIT(groups);

static struct observed_buffer describe(const struct group *group,
				       const struct buffer *buffer)
{
	return (struct observed_buffer){ group, buffer, buffer->name,
					 buffer->size, buffer->label };
}

static void report_holder(const struct group *group,
			  const struct buffer *buffer, const char *holder)
{
	struct observed_buffer observed = describe(group, buffer);

	observer->held(&observed, holder);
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

static bool has_context(void)
{
	return current_context;
}

static void load(void)
{
	static const struct observer_services services = { report_held,
							   has_context };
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
	observer->group_ending(group);
}

void observe_group_forget(struct group *group)
{
	if (!observer)
		return;
	lock_acquire(&groups_lock);
	list_remove(&group->link);
	lock_release(&groups_lock);
}

void observe_object(const struct group *group, enum observed_event event,
		    const struct buffer *buffer)
{
	struct observed_buffer observed = describe(group, buffer);

	observer->buffer(event, &observed);
}

void observe_name(const struct group *group, enum observed_event event,
		  GLuint name)
{
	struct observed_buffer observed = { .group = group, .name = name };

	observer->buffer(event, &observed);
}

void observe_stray_delete(struct context *ctx, GLuint name)
{
	const char *live_as[5], **next = live_as;

	if (table_get(&ctx->vertex_arrays, name))
		*next++ = "vertex array";
	if (mesa.IsFramebuffer(name))
		*next++ = "framebuffer";
	if (mesa.IsTexture(name))
		*next++ = "texture";
	if (mesa.IsRenderbuffer(name))
		*next++ = "renderbuffer";
	*next = NULL;
	observer->stray_delete(ctx->group, name, live_as);
}

bool observe_may_allocate(const struct group *group,
			  const struct buffer *buffer, uint64_t size)
{
	struct observed_buffer observed = describe(group, buffer);

	return observer->may_allocate(&observed, size);
}

void observe_map(const struct group *group, struct buffer *buffer)
{
	struct observed_buffer observed = describe(group, buffer);
	const struct device_memory *memory = &buffer->store->memory;

	buffer->map.pointer = observer->map(&observed, memory->data,
					    buffer->map.offset,
					    buffer->map.length, memory->shared);
}

void observe_unmap(const struct group *group, const struct buffer *buffer,
		   const char *command)
{
	struct observed_buffer observed = describe(group, buffer);

	observer->unmap(&observed, buffer->map.pointer, command);
}
