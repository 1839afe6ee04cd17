/* SPDX-License-Identifier: MIT */
/* Shows a scene on gemgl or on vkms, and writes it back. */
#ifndef GEMGL_KSELFTEST_STAGE_H
#define GEMGL_KSELFTEST_STAGE_H

#include "reference.h"

enum {
	PRIMARY,
	CURSOR,
	OVERLAY
};

struct stage {
	int fd;
	uint32_t crtc, connector, writeback;
	/* In the order of a scene's layers. */
	uint32_t planes[MAX_LAYERS];
	/* Bytes before an image's rows and after each. Odd ones test alignment. */
	uint32_t padding;
	/* Images start where their objects do. vkms reads past one that does not. */
	bool from_start;
	uint64_t random;
	/* Of the modes that it sets, in Hz. 0 is 1000. */
	uint32_t refresh;
};

/* The @index-th output of the primary node @fd, which must be master. */
struct stage stage_open(int fd, int index);
/* Of random bytes. Unless @from_start, its last row ends where its object does. */
struct image stage_image(struct stage *stage, uint32_t fourcc, uint32_t width,
			 uint32_t height);
/* All of @image, at the corner, with the properties that the plane starts with. */
struct layer *scene_put(struct scene *scene, int plane,
			const struct image *image);

/* The caller commits and frees the request. */
drmModeAtomicReq *stage_request(const struct stage *stage,
				const struct scene *scene);
int stage_show(const struct stage *stage, const struct scene *scene);
/* Of the scene that shows. Returns the commit's error, or the fence's. */
int stage_write_back(const struct stage *stage, const struct image *target);

/* The largest difference of any channel, from 0 to 1. */
double distance_to_scene(const struct image *image, const struct scene *scene);
double distance_between(const struct image *a, const struct image *b);

#endif
