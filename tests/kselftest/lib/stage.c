// SPDX-License-Identifier: MIT
#include <linux/sync_file.h>
#include <math.h>
#include <poll.h>

#include "stage.h"

static uint32_t find_connector(int fd, const drmModeRes *resources,
			       uint32_t type, int index)
{
	for (int i = 0;; i++) {
		drmModeConnector *connector;
		bool found;

		MUST(i < resources->count_connectors);
		connector = drmModeGetConnectorCurrent(
			fd, resources->connectors[i]);
		found = connector->connector_type == type && !index--;
		drmModeFreeConnector(connector);
		if (found)
			return resources->connectors[i];
	}
}

struct stage stage_open(int fd, int index)
{
	struct stage stage = { .fd = fd, .random = 1 };
	drmModePlaneRes *planes;
	drmModeRes *resources;
	int overlay = OVERLAY;

	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1));
	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));
	resources = drmModeGetResources(fd);
	planes = drmModeGetPlaneResources(fd);
	MUST(resources && planes && index < resources->count_crtcs);
	stage.crtc = resources->crtcs[index];
	stage.connector = find_connector(fd, resources,
					 DRM_MODE_CONNECTOR_VIRTUAL, index);
	stage.writeback = find_connector(fd, resources,
					 DRM_MODE_CONNECTOR_WRITEBACK, index);

	for (uint32_t i = 0; i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
		uint64_t type = property_value(fd, plane->plane_id, "type");

		if (type == DRM_PLANE_TYPE_OVERLAY && overlay < MAX_LAYERS)
			stage.planes[overlay++] = plane->plane_id;
		else if (type != DRM_PLANE_TYPE_OVERLAY &&
			 plane->possible_crtcs >> index & 1)
			stage.planes[type == DRM_PLANE_TYPE_CURSOR] =
				plane->plane_id;
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
	return stage;
}

static void lay_out(struct image *image, uint32_t padding)
{
	const struct format *format = image->format;

	for (int i = 0; i < (format->planes ?: 1); i++) {
		uint32_t across = i ? format->x_sharing : 1,
			 down = i ? format->y_sharing : 1;
		uint32_t samples = (image->width + across - 1) / across *
				   (i && format->planes == 2 ? 2 : 1);

		image->pitches[i] = (samples * format_bits(format) + 7) / 8 +
				    padding * (i + 1);
		image->offsets[i] = image->size + padding;
		image->size =
			image->offsets[i] +
			(image->height + down - 1) / down * image->pitches[i] -
			padding * (i + 1);
	}
}

struct image stage_image(struct stage *stage, uint32_t fourcc, uint32_t width,
			 uint32_t height)
{
	struct image image = { .format = format_of(fourcc),
			       .width = width,
			       .height = height };
	struct drm_mode_create_dumb dumb;
	uint32_t handles[4] = {};

	lay_out(&image, stage->padding);
	dumb = create_dumb(stage->fd, PAGE, (image.size + PAGE - 1) / PAGE, 8);
	image.handle = dumb.handle;
	image.bytes = map_dumb(stage->fd, &dumb);
	for (uint32_t *word = (uint32_t *)image.bytes;
	     word < (uint32_t *)(image.bytes + dumb.size); word++) {
		next_random(&stage->random);
		*word = stage->random >> 32;
	}

	/* A read past the last row then meets the guard page of the mapping. */
	for (int i = 0; i < (image.format->planes ?: 1); i++) {
		handles[i] = dumb.handle;
		if (!stage->from_start)
			image.offsets[i] += dumb.size - image.size;
	}
	image.size = dumb.size;
	MUST(!drmModeAddFB2(stage->fd, width, height, fourcc, handles,
			    image.pitches, image.offsets, &image.fb, 0));
	return image;
}

struct layer *scene_put(struct scene *scene, int plane,
			const struct image *image)
{
	scene->layers[plane] = (struct layer){
		.image = image,
		.src_w = image->width,
		.src_h = image->height,
		.w = image->width,
		.h = image->height,
		.rotation = DRM_MODE_ROTATE_0,
		.zpos = plane == CURSOR ? MAX_LAYERS - 1 : plane - !!plane,
		.alpha = 0xffff,
		.range = FULL_RANGE,
	};
	return &scene->layers[plane];
}

/* Finding a property takes dozens of ioctls, which an emulated guest feels. */
static uint32_t cached_property(int fd, uint32_t object, const char *name)
{
	static struct known {
		int fd;
		uint32_t object, id;
		const char *name;
	} known[1024];
	struct known *entry = known;

	for (; entry->name; entry++)
		if (entry->fd == fd && entry->object == object &&
		    entry->name == name)
			return entry->id;
	MUST(entry < &known[1023]);
	*entry = (struct known){ fd, object,
				 optional_property_id(fd, object, name), name };
	return entry->id;
}

/* A property that the object lacks is left out; the picture shows if that matters. */
static void add(const struct stage *stage, drmModeAtomicReq *request,
		uint32_t object, const char *name, int64_t value)
{
	uint32_t id = cached_property(stage->fd, object, name);

	if (id)
		drmModeAtomicAddProperty(request, object, id, value);
}

static void add_layer(const struct stage *stage, drmModeAtomicReq *request,
		      int index, const struct layer *layer)
{
	const struct {
		const char *name;
		int64_t value;
	} values[] = {
		{ "FB_ID", layer->image ? layer->image->fb : 0 },
		{ "CRTC_ID", layer->image ? stage->crtc : 0 },
		{ "SRC_X", layer->src_x * 65536 },
		{ "SRC_Y", layer->src_y * 65536 },
		{ "SRC_W", layer->src_w * 65536 },
		{ "SRC_H", layer->src_h * 65536 },
		{ "CRTC_X", layer->x },
		{ "CRTC_Y", layer->y },
		{ "CRTC_W", layer->w },
		{ "CRTC_H", layer->h },
		{ "rotation", layer->rotation },
		{ "alpha", layer->alpha },
		{ "pixel blend mode", layer->blend },
		{ "COLOR_ENCODING", layer->encoding },
		{ "COLOR_RANGE", layer->range },
	};
	size_t count = layer->image ? sizeof(values) / sizeof(values[0]) : 2;

	for (size_t i = 0; i < count; i++)
		add(stage, request, stage->planes[index], values[i].name,
		    values[i].value);
	if (layer->image && index != CURSOR)
		add(stage, request, stage->planes[index], "zpos", layer->zpos);
}

drmModeAtomicReq *stage_request(const struct stage *stage,
				const struct scene *scene)
{
	drmModeModeInfo mode = tiny_mode(scene->width, scene->height);
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t mode_blob, gamma = 0;

	if (stage->refresh)
		mode.clock =
			((uint64_t)mode.clock * stage->refresh + 999) / 1000;
	MUST(!drmModeCreatePropertyBlob(stage->fd, &mode, sizeof(mode),
					&mode_blob));
	MUST(!scene->gamma ||
	     !drmModeCreatePropertyBlob(stage->fd, scene->gamma,
					256 * sizeof(*scene->gamma), &gamma));
	add(stage, request, stage->crtc, "MODE_ID", mode_blob);
	add(stage, request, stage->crtc, "ACTIVE", 1);
	add(stage, request, stage->crtc, "GAMMA_LUT", gamma);
	add(stage, request, stage->connector, "CRTC_ID", stage->crtc);
	add(stage, request, stage->writeback, "CRTC_ID", stage->crtc);
	for (int i = 0; i < MAX_LAYERS; i++)
		if (stage->planes[i])
			add_layer(stage, request, i, &scene->layers[i]);
	return request;
}

int stage_show(const struct stage *stage, const struct scene *scene)
{
	drmModeAtomicReq *request = stage_request(stage, scene);
	int ret = drmModeAtomicCommit(stage->fd, request,
				      DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);

	drmModeAtomicFree(request);
	return ret;
}

int stage_write_back(const struct stage *stage, const struct image *target)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct pollfd fence = { .fd = -1, .events = POLLIN };
	struct sync_file_info info = {};
	int ret;

	add(stage, request, stage->writeback, "WRITEBACK_FB_ID", target->fb);
	add(stage, request, stage->writeback, "WRITEBACK_OUT_FENCE_PTR",
	    (uintptr_t)&fence.fd);
	do
		ret = drmModeAtomicCommit(stage->fd, request,
					  DRM_MODE_ATOMIC_NONBLOCK, NULL);
	while (ret == -EBUSY && !usleep(1000));
	drmModeAtomicFree(request);
	if (ret)
		return ret;

	MUST(poll(&fence, 1, 120000) == 1);
	MUST(!call(fence.fd, SYNC_IOC_FILE_INFO, &info));
	close(fence.fd);
	return info.status == 1 ? 0 : info.status;
}

static double distance(const struct image *image, const struct scene *scene,
		       const struct image *other)
{
	double most = 0;

	for (uint32_t y = 0; y < image->height; y++) {
		for (uint32_t x = 0; x < image->width; x++) {
			struct colour a = image_colour(image, x, y);
			struct colour b = scene ? scene_colour(scene, x, y) :
						  image_colour(other, x, y);

			for (int i = 0; i < 4; i++)
				most = fmax(most, fabs(a.c[i] - b.c[i]));
		}
	}
	return most;
}

double distance_to_scene(const struct image *image, const struct scene *scene)
{
	return distance(image, scene, NULL);
}

double distance_between(const struct image *a, const struct image *b)
{
	return distance(a, NULL, b);
}
