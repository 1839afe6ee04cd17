// SPDX-License-Identifier: MIT
#include "gl/images/surface.h"

#include "util/clock.h"

/* Measuring takes round trips to the X server, which a fast program would feel. */
#define SWAPS_ALWAYS_MEASURED 100
#define NANOSECONDS_BETWEEN_MEASURES 15000000

/* A window's details. */
struct window {
	uint32_t pixel_bits;
	bool adopted;
	unsigned int current_count;
	uint64_t swaps, next_measure;
};

static __thread struct {
	const void *display;
	uintptr_t handle;
	struct image *image;
} current[2];

static uint64_t bytes_of(const struct surface_size *size)
{
	uint64_t bytes;

	if (__builtin_mul_overflow((uint64_t)size->width * size->height,
				   (size->pixel_bits + 7) / 8, &bytes))
		return UINT64_MAX / 8;
	return MIN(bytes, UINT64_MAX / 8);
}

static void set_shape(struct image *image, const struct surface_size *size)
{
	if (image)
		image->shape = (struct shape){ .width = size->width,
					       .height = size->height,
					       .depth = 1 };
}

static bool reserve(const struct observed *surface, const struct image *resized,
		    uint64_t bytes, struct reservation *reservation)
{
	int error;

	if (observer && bytes && !observer->may_allocate(surface, bytes))
		return false;
	error = image_reserve(resized, bytes, reservation);
	if (error)
		observe_failure(surface, bytes, error);
	return !error;
}

bool surface_allocate(const void *display, const struct surface_size *size,
		      struct image **image)
{
	struct observed unmade = { .kind = KIND_SURFACE, .scope = display };
	struct reservation reservation;

	*image = NULL;
	if (!reserve(&unmade, NULL, bytes_of(size), &reservation))
		return false;
	image_commit(image, bytes_of(size), &reservation);
	set_shape(*image, size);
	return true;
}

static void add_window(struct object *surface, const struct surface_size *size,
		       bool adopted)
{
	struct window *window = surface && size ? malloc(sizeof(*window)) :
						  NULL;

	if (!window)
		return;
	*window = (struct window){ .pixel_bits = size->pixel_bits,
				   .adopted = adopted };
	surface->details = window;
}

void surface_created(const void *display, uintptr_t handle, struct image *image,
		     const struct surface_size *window)
{
	display_object_created(display, KIND_SURFACE, handle, image);
	displays_lock();
	add_window(display_find(display, KIND_SURFACE, handle), window, false);
	displays_unlock();
}

void surface_adopted(const void *display, uintptr_t handle, struct image *image,
		     const struct surface_size *window)
{
	struct object *surface = NULL;

	displays_lock();
	if (!display_find(display, KIND_SURFACE, handle))
		surface = display_add(display, KIND_SURFACE, handle);
	add_window(surface, window, true);
	if (surface) {
		object_create(surface, OBSERVED_CREATED_UNGENERATED);
		object_set_image(surface, image);
	} else {
		image_unref(image);
	}
	displays_unlock();
}

bool surface_is_known(const void *display, uintptr_t handle)
{
	bool known;

	displays_lock();
	known = display_find(display, KIND_SURFACE, handle);
	displays_unlock();
	return known;
}

static bool is_due(struct window *window, uint64_t now)
{
	if (window->swaps++ < SWAPS_ALWAYS_MEASURED)
		return true;
	if (now < window->next_measure)
		return false;
	window->next_measure = now + NANOSECONDS_BETWEEN_MEASURES;
	return true;
}

bool surface_swapped(const void *display, uintptr_t handle)
{
	const struct object *surface;
	uint64_t now;
	bool due;

	if (!is_selected(KIND_SURFACE))
		return false;
	/* Outside our lock, as it may take the loader's. */
	now = monotonic_ns();
	displays_lock();
	surface = display_find(display, KIND_SURFACE, handle);
	due = surface && surface->details && is_due(surface->details, now);
	displays_unlock();
	return due;
}

static bool resize(struct object *surface, uint32_t width, uint32_t height)
{
	struct window *window = surface->details;
	struct surface_size size = { width, height, window->pixel_bits };
	struct observed observed = observed_object(surface);
	struct reservation reservation;

	if (bytes_of(&size) == image_size(surface->image))
		return true;
	if (!reserve(&observed, surface->image, bytes_of(&size), &reservation))
		return false;
	set_shape(surface->image, &size);
	object_commit_store(surface, bytes_of(&size), &reservation);
	return true;
}

bool surface_resize(const void *display, uintptr_t handle, uint32_t width,
		    uint32_t height)
{
	struct object *surface;
	bool fits;

	displays_lock();
	surface = display_find(display, KIND_SURFACE, handle);
	fits = !surface || !surface->details || resize(surface, width, height);
	displays_unlock();
	return fits;
}

/* Returns the surface's store, which is good only while the count is not 0. */
static struct image *count_current(const void *display, uintptr_t handle,
				   int change)
{
	struct object *surface =
		handle ? display_find(display, KIND_SURFACE, handle) : NULL;
	struct window *window = surface ? surface->details : NULL;
	struct image *image = surface ? surface->image : NULL;

	if (window && window->adopted && !(window->current_count += change))
		object_delete(surface);
	return image;
}

bool surface_current(bool read, struct observed *surface)
{
	const struct object *object;

	if (!current[read].handle)
		return false;
	displays_lock();
	object = display_find(current[read].display, KIND_SURFACE,
			      current[read].handle);
	/* One that was destroyed has no record, and is drawn to all the same. */
	*surface = object ? observed_object(object) :
			    (struct observed){ .kind = KIND_SURFACE,
					       .name = current[read].handle,
					       .scope = current[read].display };
	displays_unlock();
	return true;
}

void surfaces_make_current(const void *display, uintptr_t draw, uintptr_t read)
{
	const uintptr_t handles[] = { draw, read };
	struct image *images[ARRAY_SIZE(handles)];

	if (!is_selected(KIND_SURFACE))
		return;
	displays_lock();
	for (size_t i = 0; i < ARRAY_SIZE(handles); i++)
		images[i] = image_ref(count_current(display, handles[i], 1));
	for (size_t i = 0; i < ARRAY_SIZE(handles); i++) {
		count_current(current[i].display, current[i].handle, -1);
		image_unref(current[i].image);
		current[i].display = display;
		current[i].handle = handles[i];
		current[i].image = images[i];
	}
	displays_unlock();
}
