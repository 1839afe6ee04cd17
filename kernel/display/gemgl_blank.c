// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The blank screen
 *
 * Programs expect a display that is already running, as a console leaves it:
 * they wait for its vblanks, or put its framebuffer back when they end. fbdev
 * emulation would also take over the machine's console. This in-kernel client
 * just shows black in the preferred mode, from the start and again after the
 * primary node's last close. Its buffer gets no pages until it is mapped.
 */

#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>

#include "gemgl_blank.h"
#include "gemgl_limits.h"

static void gemgl_blank_commit(struct gemgl_blank *blank)
{
	struct drm_client_dev *client = &blank->client;
	struct drm_client_buffer *buffer;
	struct drm_mode_set *modeset;

	if (drm_client_modeset_probe(client, GEMGL_PREFERRED_WIDTH,
				     GEMGL_PREFERRED_HEIGHT))
		return;

	/* A new buffer each time: a master may have drawn into the old one. */
	buffer = drm_client_framebuffer_create(client, GEMGL_PREFERRED_WIDTH,
					       GEMGL_PREFERRED_HEIGHT,
					       DRM_FORMAT_XRGB8888);
	if (IS_ERR(buffer))
		return;

	mutex_lock(&client->modeset_mutex);
	drm_client_for_each_modeset(modeset, client)
		modeset->fb = modeset->mode ? buffer->fb : NULL;
	mutex_unlock(&client->modeset_mutex);

	/* This is refused while there is a master. */
	if (!drm_client_modeset_commit(client)) {
		WRITE_ONCE(blank->showing, true);
		swap(blank->buffer, buffer);
	}
	drm_client_framebuffer_delete(buffer);
}

static bool gemgl_primary_node_is_open(struct drm_device *drm)
{
	struct drm_file *file;
	bool open = false;

	mutex_lock(&drm->filelist_mutex);
	list_for_each_entry(file, &drm->filelist, lhead)
		open |= drm_is_primary_client(file);
	mutex_unlock(&drm->filelist_mutex);

	return open;
}

/*
 * Show the blank screen unless someone is using the display. A failure leaves
 * the screen as it was. The DRM core's own hook for this would also run, and
 * wait for a vblank, when a render client is the last to close.
 */
void gemgl_blank_show(struct gemgl_blank *blank)
{
	struct drm_device *drm = blank->client.dev;
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return;

	mutex_lock(&blank->lock);
	if (!READ_ONCE(blank->showing) && !gemgl_primary_node_is_open(drm))
		gemgl_blank_commit(blank);
	mutex_unlock(&blank->lock);

	drm_dev_exit(idx);
}

int gemgl_blank_init(struct gemgl_blank *blank, struct drm_device *drm)
{
	mutex_init(&blank->lock);
	return drm_client_init(drm, &blank->client, "gemgl-blank", NULL);
}

/* The device must be unplugged, or never have been registered. */
void gemgl_blank_fini(struct gemgl_blank *blank)
{
	drm_client_framebuffer_delete(blank->buffer);
	drm_client_release(&blank->client);
}
