/* SPDX-License-Identifier: MIT */
/*
 * An image's store: a charge for its nominal size. The pixels are Mesa's. Views
 * and the siblings of an EGLImage share one, across share groups too.
 */
#ifndef GEMGL_GL_OBJECTS_IMAGE_H
#define GEMGL_GL_OBJECTS_IMAGE_H

#include <stdatomic.h>
#include <stddef.h>

#include "device/device.h"
#include "util/shape.h"

struct image {
	/* Each object that has it, and each thread that draws to it. */
	atomic_uint refs;
	atomic_bool is_exported; /* An EGLImage has been made of it. */
	uint64_t size;
	struct shape shape; /* Only that of a surface. */
	/* Less than @size only if VRAM ran out after Mesa had allocated. */
	struct device_charge charge;
};

/* VRAM and memory that are set aside before Mesa allocates. */
struct reservation {
	struct device_charge charge;
	struct image *fresh; /* Unless the old image is to be resized. */
};

/*
 * Makes room for @resized, which may be NULL for a new image, to have @size
 * bytes. Returns a device's error, and has then set nothing aside.
 */
int image_reserve(const struct image *resized, uint64_t size,
		  struct reservation *reservation);
void image_cancel(struct reservation *reservation);
/* Uses up the reservation to give *@image, or a new one there, its real size. */
void image_commit(struct image **image, uint64_t size,
		  struct reservation *reservation);
void image_unref(struct image *image);

static inline struct image *image_ref(struct image *image)
{
	if (image)
		image->refs++;
	return image;
}

/* NULL if it is shared: new storage then leaves the old to the others. */
static inline const struct image *image_if_unshared(const struct image *image)
{
	return image && image->refs == 1 ? image : NULL;
}

static inline uint64_t image_size(const struct image *image)
{
	return image ? image->size : 0;
}

#endif
