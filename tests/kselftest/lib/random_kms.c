// SPDX-License-Identifier: MIT
#include "kms.h"
#include "random_kms.h"
#include "random_sync.h"

static int fd;
static drmModeRes *resources;
static drmModePlaneRes *planes;
static struct output_ids {
	uint32_t connector, writeback;
	uint32_t writeback_crtc_id, writeback_fb_id, writeback_fence;
	uint32_t out_fence, primary, fb_id, in_fence;
} outputs[4];
static struct property {
	uint32_t object;
	drmModePropertyRes *info;
} properties[2048];
static uint32_t property_count;

/* Usually @plain; else at or next to @limit, or at an end of some integer type. */
static uint32_t edgy(uint64_t *random, uint32_t plain, uint32_t limit)
{
	if (below(random, 12))
		return plain;
	return ONE_OF(random, 0, 1, limit - 1, limit, limit + 1, -limit,
		      INT16_MAX, INT16_MAX + 1, UINT16_MAX, UINT16_MAX + 1,
		      INT32_MAX, INT32_MAX + 1u, UINT32_MAX,
		      next_random(random));
}

/* The first is the busiest, so that calls meet. */
static uint32_t any_index(uint64_t *random, uint32_t count)
{
	return below(random, 3) ? 0 : below(random, count);
}

static uint32_t any_crtc(uint64_t *random)
{
	return resources->crtcs[any_index(random, resources->count_crtcs)];
}

static uint32_t any_fb(uint64_t *random)
{
	uint32_t ids[16] = {};
	struct drm_mode_card_res list = { .fb_id_ptr = (uintptr_t)ids,
					  .count_fbs = COUNT(ids) };

	MUST(!call(fd, DRM_IOCTL_MODE_GETRESOURCES, &list));
	return ids[below(random, list.count_fbs ?: 1) % COUNT(ids)];
}

static drmModeModeInfo any_mode(uint64_t *random)
{
	drmModeModeInfo mode = { .name = "random" };
	uint64_t pixels, hertz;

	mode.hdisplay = edgy(random, 1 + below(random, SIDE), 8192);
	mode.hsync_start = edgy(random, mode.hdisplay, mode.hdisplay);
	mode.hsync_end = edgy(random, mode.hsync_start, mode.hsync_start);
	mode.vdisplay = edgy(random, 1 + below(random, SIDE), 8192);
	mode.vsync_start = edgy(random, mode.vdisplay, mode.vdisplay);
	mode.vsync_end = edgy(random, mode.vsync_start, mode.vsync_start);
	mode.htotal = edgy(random,
			   ONE_OF(random, 1000, 65535, next_random(random)),
			   mode.hsync_end);
	mode.vtotal = edgy(
		random, ONE_OF(random, 1000, 32768, 32769, next_random(random)),
		mode.vsync_end);
	mode.hskew = edgy(random, 0, 1);
	mode.vscan = edgy(random, 0, 1);
	mode.vrefresh = edgy(random, 0, 1000);
	mode.flags = edgy(random, 0, 1u << below(random, 32));
	mode.type = edgy(random, 0, 1u << below(random, 32));

	pixels = (uint64_t)mode.htotal * mode.vtotal;
	hertz = below(random, 16) ? ONE_OF(random, 250, 999, 1000) :
				    ONE_OF(random, 1, 2);
	mode.clock = edgy(
		random, pixels * hertz / 1000 + ONE_OF(random, -1, 0, 1), 1000);
	return mode;
}

static int do_set_mode(uint64_t *random)
{
	uint32_t index = any_index(random, resources->count_crtcs);
	drmModeModeInfo mode = any_mode(random);
	uint64_t pixels = (uint64_t)mode.htotal * mode.vtotal;
	uint32_t fb = any_fb(random), x = edgy(random, 0, SIDE),
		 y = edgy(random, 0, SIDE);
	int ret = drmModeSetCrtc(fd, resources->crtcs[index], fb, x, y,
				 &outputs[index].connector, 1, &mode);

	if (ret)
		return ret;
	MUST(pixels <= INT32_MAX && mode.clock <= pixels &&
	     mode.clock * 1000ull >= pixels);

	/* A slow mode would hold up every other call. */
	if (mode.clock * 10ull < pixels)
		drmModeSetCrtc(fd, resources->crtcs[index], 0, 0, 0, NULL, 0,
			       NULL);
	return 0;
}

/* Keeps the display running, whatever the other calls do to it. */
static int do_switch_on(uint64_t *random)
{
	uint32_t index = any_index(random, resources->count_crtcs);
	drmModeModeInfo mode = tiny_mode(SIDE - 1, SIDE - 1);

	return drmModeSetCrtc(fd, resources->crtcs[index], any_fb(random), 0, 0,
			      &outputs[index].connector, 1, &mode);
}

/* Returns the handle of a new object, or of a dma-buf that fences are put on. */
static int any_buffer(uint64_t *random)
{
	struct drm_gemgl_create object = { .size = SIDE * SIDE * 8,
					   .flags = SHAREABLE };

	if (below(random, 2))
		return import_dma_buf(fd, any_dma_buf(random));
	return call(fd, DRM_IOCTL_GEMGL_CREATE, &object) ?: (int)object.handle;
}

/* Returns a new framebuffer that the output's present mode fills. */
static int add_fitting_fb(uint64_t *random, uint32_t index)
{
	struct drm_mode_crtc crtc = { .crtc_id = resources->crtcs[index] };
	int ret = call(fd, DRM_IOCTL_MODE_GETCRTC, &crtc);
	int handle = ret ?: import_dma_buf(fd, any_dma_buf(random));

	if (handle < 0)
		return handle;
	return add_fb(fd, handle, crtc.mode.hdisplay, crtc.mode.vdisplay,
		      DRM_FORMAT_XRGB8888);
}

static int do_add_fb(uint64_t *random)
{
	drmModePlane *plane = drmModeGetPlane(fd, planes->planes[0]);
	struct drm_mode_fb_cmd2 args = {};
	int handle, ret;

	MUST(plane);
	args.pixel_format = plane->formats[below(random, 2) *
					   below(random, plane->count_formats)];
	drmModeFreePlane(plane);
	handle = any_buffer(random);
	if (handle < 0)
		return handle;

	args.width = edgy(random, SIDE - below(random, 2), 8192);
	args.height = edgy(random, SIDE - below(random, 2), 8192);
	for (int i = 0; i < 3; i++) {
		args.handles[i] = handle;
		args.pitches[i] = edgy(random, SIDE * 8 + below(random, 3),
				       BUFFER_SIZE / SIDE);
		args.offsets[i] = edgy(random, below(random, 4),
				       BUFFER_SIZE - SIDE * SIDE * 8);
	}
	ret = call(fd, DRM_IOCTL_MODE_ADDFB2, &args);
	/* Its first commit may have to wait. */
	if (!below(random, 4))
		attach_fence(fd, handle, DRM_GEMGL_FENCE_WRITE,
			     any_fence_timeout(random));
	gem_close(fd, handle);
	return ret;
}

static int do_remove_fb(uint64_t *random)
{
	return drmModeRmFB(fd, any_fb(random));
}

/* Leaves the handle for others to find. At first it is the blank screen's. */
static int do_get_fb(uint64_t *random)
{
	struct drm_mode_crtc crtc = { .crtc_id = any_crtc(random) };
	int ret = call(fd, DRM_IOCTL_MODE_GETCRTC, &crtc);
	struct drm_mode_fb_cmd2 fb = { .fb_id = crtc.fb_id };

	return ret ?: call(fd, DRM_IOCTL_MODE_GETFB2, &fb);
}

static int do_set_plane(uint64_t *random)
{
	struct drm_mode_set_plane args = {};
	bool scaled = below(random, 2);

	args.plane_id = planes->planes[below(random, planes->count_planes)];
	args.crtc_id = any_crtc(random);
	args.fb_id = any_fb(random);
	args.crtc_x = edgy(random, below(random, SIDE) - SIDE / 2, 8192);
	args.crtc_y = edgy(random, below(random, SIDE) - SIDE / 2, 8192);
	args.crtc_w = edgy(random, 1 + below(random, SIDE / 2), 512);
	args.crtc_h = edgy(random, 1 + below(random, SIDE / 2), 512);
	args.src_x = edgy(random, below(random, SIDE / 2 << 16), SIDE << 16);
	args.src_y = edgy(random, below(random, SIDE / 2 << 16), SIDE << 16);
	args.src_w =
		edgy(random,
		     scaled ? below(random, SIDE / 2 << 16) : args.crtc_w << 16,
		     (SIDE << 16) - args.src_x);
	args.src_h =
		edgy(random,
		     scaled ? below(random, SIDE / 2 << 16) : args.crtc_h << 16,
		     (SIDE << 16) - args.src_y);
	return call(fd, DRM_IOCTL_MODE_SETPLANE, &args);
}

static int do_cursor(uint64_t *random)
{
	struct drm_mode_cursor args = { .flags = below(random, 5) };

	args.crtc_id = any_crtc(random);
	args.x = edgy(random, below(random, SIDE), 8192);
	args.y = edgy(random, below(random, SIDE), 8192);
	args.width = edgy(random, 16, 512);
	args.height = edgy(random, 16, 512);
	args.handle = below(random, 24);
	return call(fd, DRM_IOCTL_MODE_CURSOR, &args);
}

static int do_flip(uint64_t *random)
{
	uint32_t crtc = any_crtc(random), fb = any_fb(random);

	return drmModePageFlip(fd, crtc, fb,
			       edgy(random, 0, 2) & ~DRM_MODE_PAGE_FLIP_EVENT,
			       NULL);
}

static int do_wait_vblank(uint64_t *random)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE,
					  .sequence = below(random, 2) } };

	return call(fd, DRM_IOCTL_WAIT_VBLANK, &vblank);
}

/* A mode, a gamma table, or something of another size. */
static uint32_t any_blob(uint64_t *random)
{
	union {
		drmModeModeInfo mode;
		struct drm_color_lut table[257];
	} data = { .table = { [255] = { .red = 1 } } };
	uint32_t id = 0;

	data.mode = any_mode(random);
	/* No slow mode: nothing would take it away again. */
	data.mode.clock = (uint64_t)data.mode.htotal * data.mode.vtotal -
			  below(random, 3) + 1;
	drmModeCreatePropertyBlob(fd, &data,
				  ONE_OF(random, sizeof(data.mode), 256 * 8,
					 256 * 8, 255 * 8, 257 * 8, 1),
				  &id);
	return id;
}

/* Of an enumeration, a range, or the one bit mask, which is the rotation. */
static uint64_t plain_value(uint64_t *random, drmModePropertyRes *info)
{
	if (info->flags & DRM_MODE_PROP_BITMASK) {
		uint32_t rotation = 1 << below(random, 4);

		return rotation | below(random, 4) * DRM_MODE_REFLECT_X;
	}
	if (info->flags & DRM_MODE_PROP_ENUM)
		return below(random, info->count_enums);
	return ONE_OF(random, info->values[1],
		      below(random, info->values[1] + 1));
}

static uint64_t any_value(uint64_t *random, drmModePropertyRes *info,
			  uint32_t blob, int *out_fence)
{
	if (strstr(info->name, "FENCE_PTR"))
		return (uintptr_t)out_fence;
	if (!strcmp(info->name, "IN_FENCE_FD"))
		return ONE_OF(random, -1, fd, any_sync_file(random));
	if (strstr(info->name, "FB_ID"))
		return edgy(random, any_fb(random), 1);
	if (!strcmp(info->name, "CRTC_ID"))
		return edgy(random, any_crtc(random), 1);
	if (info->flags & DRM_MODE_PROP_BLOB)
		return edgy(random, blob, 1);
	if (info->flags & DRM_MODE_PROP_BITMASK)
		return edgy(random, plain_value(random, info), 64);
	if (info->flags & DRM_MODE_PROP_ENUM)
		return edgy(random, plain_value(random, info),
			    info->count_enums);
	return ONE_OF(random, info->values[0] - 1, info->values[0],
		      info->values[1], info->values[1] + 1, below(random, SIDE),
		      below(random, SIDE << 16));
}

static int do_atomic(uint64_t *random)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t blob = any_blob(random), flags;
	int fences[3] = { -1, -1, -1 };
	int ret;

	for (int i = below(random, COUNT(fences)); i >= 0; i--) {
		struct property *property =
			&properties[below(random, property_count)];

		drmModeAtomicAddProperty(
			request, property->object, property->info->prop_id,
			any_value(random, property->info, blob, &fences[i]));
	}
	flags = ONE_OF(random, 0, DRM_MODE_ATOMIC_NONBLOCK,
		       DRM_MODE_ATOMIC_TEST_ONLY);
	flags |= below(random, 4) ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0;
	ret = drmModeAtomicCommit(fd, request, flags, NULL);

	for (size_t i = 0; i < COUNT(fences); i++)
		keep_fence(random, fences[i]);
	drmModeDestroyPropertyBlob(fd, blob);
	drmModeAtomicFree(request);
	return ret;
}

/* Planes' properties are too few among all for do_atomic() to combine them. */
static int do_turn_plane(uint64_t *random)
{
	uint32_t plane = planes->planes[below(random, planes->count_planes)];
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	for (uint32_t i = 0; i < property_count; i++) {
		drmModePropertyRes *info = properties[i].info;

		if (properties[i].object == plane &&
		    !(info->flags & DRM_MODE_PROP_ATOMIC) && below(random, 2))
			drmModeAtomicAddProperty(request, plane, info->prop_id,
						 plain_value(random, info));
	}
	ret = drmModeAtomicCommit(fd, request, 0, NULL);
	drmModeAtomicFree(request);
	return ret;
}

static int commit_now_or_later(uint64_t *random, drmModeAtomicReq *request)
{
	uint32_t flags = ONE_OF(random, 0, DRM_MODE_ATOMIC_NONBLOCK);
	int ret = drmModeAtomicCommit(
		fd, request, flags | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);

	drmModeAtomicFree(request);
	return ret;
}

/* A flip as a compositor makes it, with a fence going in and one coming out. */
static int do_present(uint64_t *random)
{
	uint32_t index = any_index(random, resources->count_crtcs);
	const struct output_ids *output = &outputs[index];
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret, fence = -1;

	drmModeAtomicAddProperty(request, output->primary, output->fb_id,
				 any_fb(random));
	drmModeAtomicAddProperty(request, output->primary, output->in_fence,
				 ONE_OF(random, -1, any_sync_file(random)));
	drmModeAtomicAddProperty(request, resources->crtcs[index],
				 output->out_fence, (uintptr_t)&fence);
	ret = commit_now_or_later(random, request);
	keep_fence(random, fence);
	return ret;
}

static int do_write_back(uint64_t *random)
{
	uint32_t index = any_index(random, resources->count_crtcs);
	const struct output_ids *output = &outputs[index];
	int fitting = below(random, 3) ? add_fitting_fb(random, index) : 0;
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret, fence = -1;

	drmModeAtomicAddProperty(request, output->writeback,
				 output->writeback_crtc_id,
				 resources->crtcs[index]);
	drmModeAtomicAddProperty(request, output->writeback,
				 output->writeback_fb_id,
				 fitting > 0 ? fitting : any_fb(random));
	drmModeAtomicAddProperty(request, output->writeback,
				 output->writeback_fence,
				 below(random, 4) ? (uintptr_t)&fence : 0);
	if (below(random, 2))
		drmModeAtomicAddProperty(request, output->primary,
					 output->in_fence,
					 any_sync_file(random));
	ret = commit_now_or_later(random, request);
	keep_fence(random, fence);
	if (fitting > 0)
		drmModeRmFB(fd, fitting);
	return ret;
}

static int do_capture(uint64_t *random)
{
	uint32_t pixels[SIDE * SIDE];
	struct drm_gemgl_capture args = { .pixels = (uintptr_t)pixels };
	int ret;

	args.size = sizeof(pixels) - edgy(random, 0, 8) % sizeof(pixels);
	args.output = edgy(random, any_index(random, resources->count_crtcs),
			   resources->count_crtcs);
	args.flags = edgy(random, 0, 1);
	ret = call(fd, DRM_IOCTL_GEMGL_CAPTURE, &args);
	MUST(ret || 4ull * args.width * args.height <= args.size);
	/* The output is off, or the machine is busy. */
	return ret == -ENODATA || ret == -ETIMEDOUT ? -EBUSY : ret;
}

static int do_plug(uint64_t *random)
{
	/* Room for the largest size that the kernel will read. */
	struct edid edids[256] = { make_edid() };
	struct drm_gemgl_plug args = { .edid = (uintptr_t)edids };

	/* Any timings, and now and then an extension that may not be sent. */
	for (int i = below(random, 8); i; i--)
		edids[0].bytes[35 + below(random, 37)] = next_random(random);
	edids[0].bytes[126] = !below(random, 4);
	edids[1].bytes[0] = 0x40;
	seal_edid(&edids[0]);
	seal_edid(&edids[1]);

	args.edid_size =
		edgy(random, below(random, 3) * sizeof(*edids), sizeof(*edids));
	args.output = edgy(random, below(random, resources->count_crtcs),
			   resources->count_crtcs);
	args.flags = edgy(random, !!below(random, 4), 2);
	args.pad = edgy(random, 0, 1);
	return call(fd, DRM_IOCTL_GEMGL_PLUG, &args);
}

static const struct action actions[] = {
	ACTION(set_mode, 6),   ACTION(switch_on, 3),
	ACTION(add_fb, 4),     ACTION(remove_fb, 1),
	ACTION(get_fb, 1),     ACTION(set_plane, 6),
	ACTION(cursor, 2),     ACTION(flip, 2),
	ACTION(present, 5),    ACTION(wait_vblank, 1),
	ACTION(atomic, 10),    ACTION(turn_plane, 4),
	ACTION(write_back, 7), ACTION(capture, 4),
	ACTION(plug, 1),       {},
};

struct action_set kms_actions = {
	.actions = actions,
	.possible_errors =
		(const int[]){ EINVAL, ERANGE, ENOENT, ENOSPC, EBUSY, 0 },
};

static void add_properties(const uint32_t *objects, int count)
{
	for (int i = 0; i < count; i++) {
		drmModeObjectProperties *all = drmModeObjectGetProperties(
			fd, objects[i], DRM_MODE_OBJECT_ANY);

		MUST(all);
		for (uint32_t j = 0; j < all->count_props; j++) {
			drmModePropertyRes *info =
				drmModeGetProperty(fd, all->props[j]);

			MUST(info && property_count < COUNT(properties));
			if (!(info->flags & DRM_MODE_PROP_IMMUTABLE))
				properties[property_count++] =
					(struct property){ objects[i], info };
		}
		drmModeFreeObjectProperties(all);
	}
}

/*
 * Each output's writeback connector follows its own, and the planes begin with
 * each output's primary and cursor.
 */
static void add_output(size_t index)
{
	uint32_t writeback = resources->connectors[2 * index + 1];
	uint32_t primary = planes->planes[2 * index];

	MUST(property_value(fd, primary, "type") == DRM_PLANE_TYPE_PRIMARY);
	outputs[index] = (struct output_ids){
		.connector = resources->connectors[2 * index],
		.writeback = writeback,
		.writeback_crtc_id = property_id(fd, writeback, "CRTC_ID"),
		.writeback_fb_id =
			property_id(fd, writeback, "WRITEBACK_FB_ID"),
		.writeback_fence =
			property_id(fd, writeback, "WRITEBACK_OUT_FENCE_PTR"),
		.out_fence = property_id(fd, resources->crtcs[index],
					 "OUT_FENCE_PTR"),
		.primary = primary,
		.fb_id = property_id(fd, primary, "FB_ID"),
		.in_fence = property_id(fd, primary, "IN_FENCE_FD"),
	};
}

void random_kms_init(int master)
{
	fd = master;
	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1));
	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));
	resources = drmModeGetResources(fd);
	planes = drmModeGetPlaneResources(fd);
	MUST(resources && planes);
	for (int i = 0; i < resources->count_crtcs; i++)
		add_output(i);
	add_properties(resources->crtcs, resources->count_crtcs);
	add_properties(resources->connectors, resources->count_connectors);
	add_properties(planes->planes, planes->count_planes);
}
