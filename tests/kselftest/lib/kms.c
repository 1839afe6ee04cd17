// SPDX-License-Identifier: MIT
#include "kms.h"

static uint64_t find_property(int fd, uint32_t object, const char *name,
			      uint32_t *id)
{
	drmModeObjectProperties *all =
		drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	uint64_t value = 0;

	MUST(all);
	*id = 0;
	for (uint32_t i = 0; i < all->count_props && !*id; i++) {
		drmModePropertyRes *property =
			drmModeGetProperty(fd, all->props[i]);

		if (!strcmp(property->name, name)) {
			*id = all->props[i];
			value = all->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	return value;
}

uint32_t optional_property_id(int fd, uint32_t object, const char *name)
{
	uint32_t id;

	find_property(fd, object, name, &id);
	return id;
}

uint32_t property_id(int fd, uint32_t object, const char *name)
{
	uint32_t id = optional_property_id(fd, object, name);

	MUST(id);
	return id;
}

uint64_t property_value(int fd, uint32_t object, const char *name)
{
	uint32_t id;
	uint64_t value = find_property(fd, object, name, &id);

	MUST(id);
	return value;
}

void seal_edid(struct edid *edid)
{
	edid->bytes[127] = 0;
	for (int i = 0; i < 127; i++)
		edid->bytes[127] -= edid->bytes[i];
}

struct edid make_edid(void)
{
	/* clang-format off */
	struct edid edid = { {
		/* The header and the maker; the version, and a digital input */
		0, 255, 255, 255, 255, 255, 255, 0, 0x1c, 0xac,
		[18] = 1, 4, 0x80,
		/* The first detailed timing */
		[54] = 0x01, 0x1d, 0x00, 0x72, 0x51, 0xd0, 0x1e, 0x20, 0x6e, 0x28, 0x55,
		[71] = 0x1e,
	} };
	/* clang-format on */

	seal_edid(&edid);
	return edid;
}

struct output find_output(int fd)
{
	drmModeRes *resources = drmModeGetResources(fd);
	struct output output = { .fd = fd };
	drmModePlaneRes *planes;

	MUST(resources && resources->count_connectors == 1 &&
	     resources->count_crtcs == 1);
	output.connector = resources->connectors[0];
	output.crtc = resources->crtcs[0];
	output.preferred = find_mode(&output, "1024x768");
	drmModeFreeResources(resources);

	MUST(!drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1));
	planes = drmModeGetPlaneResources(fd);
	MUST(planes && planes->count_planes >= 2);
	for (int i = 0; i < 2; i++) {
		uint64_t type = property_value(fd, planes->planes[i], "type");

		if (type == DRM_PLANE_TYPE_PRIMARY)
			output.primary = planes->planes[i];
		else if (type == DRM_PLANE_TYPE_CURSOR)
			output.cursor = planes->planes[i];
	}
	drmModeFreePlaneResources(planes);
	MUST(output.primary && output.cursor);
	return output;
}

drmModeModeInfo find_mode(const struct output *output, const char *name)
{
	drmModeConnector *connector =
		drmModeGetConnector(output->fd, output->connector);
	drmModeModeInfo mode;
	int i = 0;

	MUST(connector);
	do {
		MUST(i < connector->count_modes);
		mode = connector->modes[i++];
	} while (strcmp(mode.name, name));
	drmModeFreeConnector(connector);
	return mode;
}

drmModeModeInfo tiny_mode(uint16_t width, uint16_t height)
{
	return (drmModeModeInfo){
		.clock = width * height,
		.hdisplay = width,
		.hsync_start = width,
		.hsync_end = width,
		.htotal = width,
		.vdisplay = height,
		.vsync_start = height,
		.vsync_end = height,
		.vtotal = height,
		.name = "tiny",
	};
}

static uint32_t pixel_size(uint32_t format)
{
	return format == DRM_FORMAT_RGB565 ? 2 : 4;
}

int add_fb(int fd, uint32_t handle, uint32_t width, uint32_t height,
	   uint32_t format)
{
	struct drm_mode_fb_cmd2 args = {
		.width = width,
		.height = height,
		.pixel_format = format,
		.handles = { handle },
		.pitches = { width * pixel_size(format) },
	};

	return call(fd, DRM_IOCTL_MODE_ADDFB2, &args) ?: (int)args.fb_id;
}

struct picture create_picture(int fd, uint32_t width, uint32_t height,
			      uint32_t format)
{
	struct picture picture = {
		.dumb = create_dumb(fd, width, height, 8 * pixel_size(format))
	};
	int fb = add_fb(fd, picture.dumb.handle, width, height, format);

	MUST(fb > 0);
	picture.fb = fb;
	picture.pixels = map_dumb(fd, &picture.dumb);
	return picture;
}

int set_mode(struct output *output, drmModeModeInfo *mode, uint32_t fb)
{
	return drmModeSetCrtc(output->fd, output->crtc, fb, 0, 0,
			      &output->connector, !!mode, mode);
}

int show_plane(const struct output *output, uint32_t plane, uint32_t fb, int x,
	       int y, uint32_t width, uint32_t height)
{
	return drmModeSetPlane(output->fd, plane, output->crtc, fb, 0, x, y,
			       width, height, 0, 0, width << 16, height << 16);
}

struct drm_event_vblank read_event(int fd)
{
	struct drm_event_vblank event;

	MUST(read(fd, &event, sizeof(event)) == sizeof(event));
	return event;
}
