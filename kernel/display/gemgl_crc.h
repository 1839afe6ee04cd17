/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CRC_H
#define GEMGL_CRC_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

struct drm_crtc;

/* As many as the core keeps CRCs for a reader. */
#define GEMGL_CRC_SPANS 128

/* Frames in a row that showed one scene, to which it has a reference. */
struct gemgl_crc_span {
	struct gemgl_scene *scene;
	u64 first, last;
	u32 value;
	int error;
};

struct gemgl_crc {
	struct drm_crtc *crtc;

	/* Guards the next four. */
	spinlock_t lock;
	unsigned int readers;
	u64 next_frame;
	unsigned int count;
	struct gemgl_crc_span queued[GEMGL_CRC_SPANS];

	struct work_struct work;
	/* Those that @work is busy with. */
	struct gemgl_crc_span taken[GEMGL_CRC_SPANS];

	/* Drops a reader's reference to the device. */
	struct work_struct put_work;
	struct delayed_work wake_work;
};

void gemgl_crc_init(struct gemgl_crc *crc, struct drm_crtc *crtc);
int gemgl_crc_open(struct gemgl_crc *crc);
void gemgl_crc_close(struct gemgl_crc *crc);
void gemgl_crc_add_frames(struct gemgl_crc *crc, struct gemgl_scene *scene,
			  u64 last);
void gemgl_crc_begin_unplug(struct gemgl_crc *crc);
void gemgl_crc_end_unplug(struct gemgl_crc *crc);

#endif /* GEMGL_CRC_H */
