// SPDX-License-Identifier: MIT
#include "gl/objects/image.h"

#include <errno.h>
#include <stdlib.h>

int image_reserve(const struct image *resized, uint64_t size,
		  struct reservation *reservation)
{
	uint64_t charged = resized ? resized->charge.size : 0;
	int error = 0;

	*reservation = (struct reservation){ 0 };
	if (!resized && !(reservation->fresh = malloc(sizeof(struct image))))
		return -ENOMEM;
	if (size > charged)
		error = device_charge(size - charged, &reservation->charge);
	if (error)
		image_cancel(reservation);
	return error;
}

void image_cancel(struct reservation *reservation)
{
	device_uncharge(&reservation->charge);
	free(reservation->fresh);
	reservation->fresh = NULL;
}

/*
 * Replaces @charge and @extra by one charge of @size, since a charge cannot be
 * resized. If @size does not fit, as much as the two had is kept.
 */
static void merge(struct device_charge *charge, struct device_charge *extra,
		  uint64_t size)
{
	uint64_t held = charge->size + extra->size;
	struct device_charge merged = { 0 };
	/* Try first with both in place, so that no other client takes the room. */
	bool done = !size || !device_charge(size, &merged);

	device_uncharge(charge);
	device_uncharge(extra);
	if (!done && device_charge(size, &merged) && held && held < size)
		device_charge(held, &merged);
	*charge = merged;
}

void image_commit(struct image **slot, uint64_t size,
		  struct reservation *reservation)
{
	struct image *image = *slot;

	/* Another of the program's threads has given the object other storage. */
	if (!image && !reservation->fresh) {
		image_cancel(reservation);
		return;
	}
	if (reservation->fresh) {
		image_unref(image);
		image = *slot = reservation->fresh;
		*image = (struct image){ .refs = 1,
					 .charge = reservation->charge };
		*reservation = (struct reservation){ 0 };
	}
	image->size = size;
	if (image->charge.size != size)
		merge(&image->charge, &reservation->charge, size);
	image_cancel(reservation);
}

void image_unref(struct image *image)
{
	if (!image || --image->refs)
		return;
	device_uncharge(&image->charge);
	free(image);
}
