// SPDX-License-Identifier: MIT
#include "gl/core/observe.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "gl/core/command.h"
#include "gl/holders/holders.h"
#include "util/complain.h"

#define LOCK_TRIES 200

const struct observer *observer;

static struct lock groups_lock; /* Guards @groups. Taken before a group's. */
static struct list groups = LIST_INIT(groups);

static struct observed describe(const struct group *group,
				const struct buffer *buffer)
{
	const struct store *store = buffer->store;

	return (struct observed){
		.kind = KIND_BUFFER,
		.name = buffer->name,
		.scope = group,
		.group = group,
		.object = buffer,
		.size = buffer->size,
		.store = store ? store->memory.shared : NULL,
		.label = buffer->label,
	};
}

static struct observed describe_name(const struct group *group, GLuint name)
{
	return (struct observed){
		.kind = KIND_BUFFER,
		.name = name,
		.scope = group,
		.group = group,
	};
}

static void report_holder(const struct group *group,
			  const struct buffer *buffer, const char *holder)
{
	struct observed observed = describe(group, buffer);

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

void observe_object(const struct group *group, enum observed_event event,
		    const struct buffer *buffer)
{
	struct observed observed = describe(group, buffer);

	observer->object(event, &observed);
}

void observe_name(const struct group *group, enum observed_event event,
		  GLuint name)
{
	struct observed observed = describe_name(group, name);

	observer->object(event, &observed);
}

void observe_stray_delete(struct context *ctx, GLuint name)
{
	struct observed observed = describe_name(ctx->group, name);
	uint32_t live_as = 0;

	if (table_get(&ctx->vertex_arrays, name))
		live_as |= BIT(KIND_VERTEX_ARRAY);
	if (mesa.IsFramebuffer(name))
		live_as |= BIT(KIND_FRAMEBUFFER);
	if (mesa.IsTexture(name))
		live_as |= BIT(KIND_TEXTURE);
	if (mesa.IsRenderbuffer(name))
		live_as |= BIT(KIND_RENDERBUFFER);
	observer->stray_delete(&observed, live_as);
}

bool observe_may_allocate(const struct group *group,
			  const struct buffer *buffer, uint64_t size)
{
	struct observed observed = describe(group, buffer);

	return observer->may_allocate(&observed, size);
}

bool observe_may_map(const struct group *group, const struct buffer *buffer,
		     uint64_t length)
{
	struct observed observed = describe(group, buffer);

	return observer->may_map(&observed, length);
}

void observe_frame(uint64_t surface)
{
	if (observer)
		observer->frame(surface);
}

void observe_map(const struct group *group, struct buffer *buffer)
{
	struct observed observed = describe(group, buffer);
	const struct device_memory *memory = &buffer->store->memory;

	buffer->map.pointer = observer->map(&observed, memory->data,
					    buffer->map.offset,
					    buffer->map.length, memory->shared);
}

void observe_unmap(const struct group *group, const struct buffer *buffer,
		   const char *command)
{
	struct observed observed = describe(group, buffer);

	observer->unmap(&observed, buffer->map.pointer, command);
}
