/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_BLANK_H
#define GEMGL_BLANK_H

#include <drm/drm_client.h>

struct gemgl_blank {
	struct drm_client_dev client;
	/* Guards @buffer, and one showing against another. */
	struct mutex lock;
	struct drm_client_buffer *buffer;
	/* Any commit clears this. */
	bool showing;
};

int gemgl_blank_init(struct gemgl_blank *blank, struct drm_device *drm);
void gemgl_blank_fini(struct gemgl_blank *blank);
void gemgl_blank_show(struct gemgl_blank *blank);

static inline void gemgl_blank_replaced(struct gemgl_blank *blank)
{
	WRITE_ONCE(blank->showing, false);
}

#endif /* GEMGL_BLANK_H */
