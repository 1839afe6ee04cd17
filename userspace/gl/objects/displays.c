// SPDX-License-Identifier: MIT
#include "gl/objects/displays.h"

#include <pthread.h>

struct display {
	struct object_scope scope;
	struct list link;
};

/* Guards @displays and their objects. Taken after a group's lock, if both. */
static struct lock displays_mutex;
static struct list displays = LIST_INIT(displays);

void displays_lock(void)
{
	lock_acquire(&displays_mutex);
}

void displays_unlock(void)
{
	lock_release(&displays_mutex);
}

static bool is_followed(enum kind kind)
{
	return settings.selected &
	       (kind == KIND_EGL_IMAGE ? KINDS_NEEDING_EGL_IMAGES : BIT(kind));
}

static struct display *find_display(const void *id)
{
	struct display *display;

	list_for_each_entry(display, &displays, link)
		if (display->scope.id == id)
			return display;
	return NULL;
}

struct object *display_find(const void *id, enum kind kind, uintptr_t handle)
{
	const struct display *display;

	list_for_each_entry(display, &displays, link) {
		struct object *object =
			table_get(&display->scope.names[kind], handle);

		if (object && (!id || display->scope.id == id))
			return object;
	}
	return NULL;
}

struct object *display_add(const void *id, enum kind kind, uintptr_t handle)
{
	struct display *display = find_display(id);

	if (!display) {
		display = malloc(sizeof(*display));
		if (!display)
			return NULL;
		scope_init(&display->scope, id, NULL);
		list_add(&display->link, &displays);
	}
	return object_add(&display->scope, &display->scope.names[kind], kind,
			  handle);
}

static void create(const void *display, enum kind kind, uintptr_t handle,
		   const void *identity, struct image *image)
{
	struct object *object = NULL;

	displays_lock();
	if (handle && is_followed(kind))
		object = display_add(display, kind, handle);
	if (object) {
		object->identity = identity ?: object;
		object_tell(object, OBSERVED_GENERATED);
		object_create(object, OBSERVED_CREATED);
	}
	if (object && image)
		object_set_image(object, image);
	else
		image_unref(image);
	displays_unlock();
}

void display_object_created(const void *display, enum kind kind,
			    uintptr_t handle, struct image *image)
{
	create(display, kind, handle, NULL, image);
}

void display_context_created(const void *display, uintptr_t handle,
			     const struct context *ctx)
{
	create(display, KIND_CONTEXT, handle, ctx, NULL);
}

void display_object_deleting(const void *display, enum kind kind,
			     uintptr_t handle)
{
	struct observed stray = { .kind = kind,
				  .name = handle,
				  .scope = display };
	struct object *object;

	if (!handle || !display || !is_followed(kind))
		return;
	displays_lock();
	object = display_find(display, kind, handle);
	if (object)
		object_delete(object);
	else if (has_events(kind))
		observer->stray_delete(&stray, 0);
	displays_unlock();
}

void display_object_refused(const void *display, enum kind kind,
			    uintptr_t handle)
{
	struct observed stale = { .kind = kind,
				  .name = handle,
				  .scope = display };

	if (!handle || !has_events(kind))
		return;
	displays_lock();
	if (!display_find(display, kind, handle))
		observer->object(OBSERVED_BIND_REFUSED, &stale);
	displays_unlock();
}

struct image *display_object_image(const void *display, enum kind kind,
				   uintptr_t handle)
{
	const struct object *object;
	struct image *image;

	displays_lock();
	object = display_find(display, kind, handle);
	image = image_ref(object ? object->image : NULL);
	displays_unlock();
	return image;
}

void display_ending(const void *id)
{
	struct display *display;

	displays_lock();
	display = find_display(id);
	if (display) {
		if (observer)
			observer->scope_ending(id);
		list_remove(&display->link);
		scope_fini(&display->scope);
	}
	displays_unlock();
	free(display);
}

__attribute__((constructor)) static void register_fork_handlers(void)
{
	pthread_atfork(displays_lock, displays_unlock, displays_unlock);
}
