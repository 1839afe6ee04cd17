// SPDX-License-Identifier: MIT
/*
 * Usage: dmabuf-client window|fullscreen|stream
 * A Wayland client that allocates with GBM on the node that the compositor names.
 *
 * window      Shows 256x192 pixels with no modifier, which keeps them off planes.
 * fullscreen  Shows a linear buffer of the output's size.
 * stream      Commits a new small buffer in each of STREAM_FRAMES, and ends.
 *
 * At a line of input, the first two repaint their buffer without a commit.
 */
#include <drm_fourcc.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>
#include <wayland-client.h>
#include <xf86drm.h>

#include "gpu.h"
#include "linux-dmabuf-unstable-v1.h"
#include "xdg-shell.h"

#define STREAM_FRAMES 150

static struct wl_display *connection;
static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static struct zwp_linux_dmabuf_v1 *dmabuf;
static struct gbm_device *gbm;
static int offered_width, offered_height;
static bool is_configured, is_shown;

static void bind_global(void *data, struct wl_registry *registry, uint32_t name,
			const char *interface, uint32_t version)
{
	if (!strcmp(interface, wl_compositor_interface.name))
		compositor = wl_registry_bind(registry, name,
					      &wl_compositor_interface, 1);
	else if (!strcmp(interface, xdg_wm_base_interface.name))
		shell = wl_registry_bind(registry, name, &xdg_wm_base_interface,
					 1);
	else if (!strcmp(interface, zwp_linux_dmabuf_v1_interface.name) &&
		 version >= 4)
		dmabuf = wl_registry_bind(registry, name,
					  &zwp_linux_dmabuf_v1_interface, 4);
}

static void forget_global(void *data, struct wl_registry *registry,
			  uint32_t name)
{
}

/* One dispatcher takes the few events that matter, by their names. */
static int receive(const void *unused, void *proxy, uint32_t opcode,
		   const struct wl_message *event, union wl_argument *args)
{
	const char *class = wl_proxy_get_class(proxy);
	drmDevice *device;

	if (!strcmp(event->name, "main_device") && !gbm) {
		CHECK(!drmGetDeviceFromDevId(*(dev_t *)args[0].a->data, 0,
					     &device));
		gbm = open_gbm(device->nodes[DRM_NODE_RENDER]);
		drmFreeDevice(&device);
	} else if (!strcmp(event->name, "ping")) {
		xdg_wm_base_pong(shell, args[0].u);
	} else if (!strcmp(class, "wl_callback")) {
		is_shown = true;
		wl_callback_destroy(proxy);
	} else if (!strcmp(class, "xdg_surface")) {
		xdg_surface_ack_configure(proxy, args[0].u);
		is_configured = true;
	} else if (!strcmp(event->name, "configure")) {
		offered_width = args[0].i;
		offered_height = args[1].i;
	}
	return 0;
}

static void *listen_to(void *proxy)
{
	wl_proxy_add_dispatcher(proxy, receive, NULL, NULL);
	return proxy;
}

static void wait_until(const bool *condition)
{
	while (!*condition)
		CHECK_GE(wl_display_dispatch(connection), 0);
}

static void connect_to_compositor(void)
{
	static const struct wl_registry_listener listener = { bind_global,
							      forget_global };

	connection = wl_display_connect(NULL);
	CHECK(connection);
	wl_registry_add_listener(wl_display_get_registry(connection), &listener,
				 NULL);
	wl_display_roundtrip(connection);
	CHECK(compositor && shell && dmabuf);
	listen_to(shell);
	listen_to(zwp_linux_dmabuf_v1_get_default_feedback(dmabuf));
	wl_display_roundtrip(connection);
	CHECK(gbm);
}

static struct wl_surface *open_window(bool fullscreen)
{
	struct wl_surface *surface = wl_compositor_create_surface(compositor);
	struct xdg_toplevel *toplevel = listen_to(xdg_surface_get_toplevel(
		listen_to(xdg_wm_base_get_xdg_surface(shell, surface))));

	if (fullscreen)
		xdg_toplevel_set_fullscreen(toplevel, NULL);
	wl_surface_commit(surface);
	wait_until(&is_configured);
	return surface;
}

/* Shows a new buffer, and destroys the one before. Its canvas stays bound. */
static void show(struct wl_surface *surface, int width, int height,
		 uint64_t modifier)
{
	static struct wl_buffer *previous;
	static struct canvas canvas;
	struct picture picture = allocate_picture(gbm, width, height);
	struct zwp_linux_buffer_params_v1 *params =
		zwp_linux_dmabuf_v1_create_params(dmabuf);
	struct wl_buffer *buffer;

	if (previous)
		canvas_destroy(&canvas);
	canvas = canvas_create(import_picture(&picture));
	paint_pattern(width, height, 0);

	zwp_linux_buffer_params_v1_add(params, picture.fd, 0, 0, picture.stride,
				       modifier >> 32, (uint32_t)modifier);
	buffer = zwp_linux_buffer_params_v1_create_immed(
		params, width, height, DRM_FORMAT_XRGB8888, 0);
	zwp_linux_buffer_params_v1_destroy(params);
	close(picture.fd);

	wl_surface_attach(surface, buffer, 0, 0);
	wl_surface_damage(surface, 0, 0, width, height);
	listen_to(wl_surface_frame(surface));
	is_shown = false;
	wl_surface_commit(surface);
	wait_until(&is_shown);
	if (previous)
		wl_buffer_destroy(previous);
	previous = buffer;
}

static void repaint_on_demand(int width, int height)
{
	CHECK_GE(wl_display_roundtrip(connection), 0);
	while (getchar() == '\n')
		paint_pattern(width, height, 1);
}

int main(int argc, char **argv)
{
	const char *mode = argc == 2 ? argv[1] : "";
	struct wl_surface *surface;

	connect_to_compositor();
	start_display(EGL_PLATFORM_GBM_KHR, gbm);
	surface = open_window(!strcmp(mode, "fullscreen"));

	if (!strcmp(mode, "window")) {
		show(surface, 256, 192, DRM_FORMAT_MOD_INVALID);
		repaint_on_demand(256, 192);
	} else if (!strcmp(mode, "fullscreen")) {
		/* Sway gives the size only once the window is mapped. */
		if (!offered_width)
			show(surface, 64, 64, DRM_FORMAT_MOD_INVALID);
		while (!offered_width)
			CHECK_GE(wl_display_dispatch(connection), 0);
		show(surface, offered_width, offered_height,
		     DRM_FORMAT_MOD_LINEAR);
		repaint_on_demand(offered_width, offered_height);
	} else {
		CHECK(!strcmp(mode, "stream"));
		for (int frame = 0; frame < STREAM_FRAMES; frame++)
			show(surface, 64, 64, DRM_FORMAT_MOD_INVALID);
	}
	return 0;
}
