// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Charges: a GEM handle with a size and no pages, which stands for an image. */

#include <linux/slab.h>

#include <drm/gemgl_drm.h>

#include "gemgl_charge.h"
#include "gemgl_client.h"
#include "gemgl_object.h"
#include "gemgl_trace.h"

/* As a private object does, it counts for as long as its one handle is open. */
struct gemgl_charge {
	struct drm_gem_object base;
	struct gemgl_object common;
	bool opened;
};

static struct gemgl_charge *to_gemgl_charge(struct drm_gem_object *obj)
{
	return container_of(obj, struct gemgl_charge, base);
}

static int gemgl_charge_open(struct drm_gem_object *obj, struct drm_file *file)
{
	struct gemgl_charge *charge = to_gemgl_charge(obj);
	struct gemgl_client *client = file->driver_priv;
	u64 size = charge->common.size;
	int ret;

	if (charge->opened)
		return -EINVAL;
	charge->opened = true;

	ret = gemgl_client_charge(client, GEMGL_IMAGE, size);
	if (ret)
		return ret;

	ret = gemgl_vram_charge(&client->gdev->vram, size,
				&charge->common.pool);
	if (ret)
		gemgl_client_uncharge(client, GEMGL_IMAGE, size);
	return ret;
}

static void gemgl_charge_close(struct drm_gem_object *obj,
			       struct drm_file *file)
{
	struct gemgl_object *common = &to_gemgl_charge(obj)->common;
	struct gemgl_client *client = file->driver_priv;

	trace_gemgl_object_release(common, GEMGL_CHARGE);
	gemgl_vram_uncharge(&client->gdev->vram, common->size, common->pool);
	gemgl_client_uncharge(client, GEMGL_IMAGE, common->size);
}

static void gemgl_charge_free(struct drm_gem_object *obj)
{
	struct gemgl_charge *charge = to_gemgl_charge(obj);

	drm_gem_object_release(obj);
	kfree(charge->common.label);
	kfree(charge);
}

static const struct gemgl_object_type gemgl_charge_type = {
	.funcs.open = gemgl_charge_open,
	.funcs.close = gemgl_charge_close,
	.funcs.free = gemgl_charge_free,
	.funcs.export = gemgl_object_refuse_export,
	.kind = GEMGL_CHARGE,
	.offset = offsetof(struct gemgl_charge, common),
};

/* The caller has checked @args, except for the largest size. */
int gemgl_charge_create(struct drm_file *file, struct drm_gemgl_create *args)
{
	struct gemgl_client *client = file->driver_priv;
	struct gemgl_charge *charge;
	int ret;

	/* This also keeps the counters' sums from wrapping. */
	if (args->size > client->gdev->vram.size)
		return -ENOSPC;

	charge = kzalloc(sizeof(*charge), GFP_KERNEL_ACCOUNT);
	if (!charge)
		return -ENOMEM;

	charge->base.funcs = &gemgl_charge_type.funcs;
	drm_gem_private_object_init(&client->gdev->drm, &charge->base, 0);
	charge->common.size = args->size;
	charge->common.client_id = client->id;

	ret = drm_gem_handle_create(file, &charge->base,
				    &charge->common.handle);
	if (!ret) {
		trace_gemgl_object_create(&charge->common, GEMGL_CHARGE);
		args->handle = charge->common.handle;
		args->offset = 0;
		args->out_flags = 0;
	}
	drm_gem_object_put(&charge->base);
	return ret;
}
