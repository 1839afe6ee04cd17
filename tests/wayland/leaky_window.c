// SPDX-License-Identifier: MIT
/* A Wayland client that leaks a texture in each frame. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <err.h>
#include <string.h>
#include <wayland-client.h>
#include <wayland-egl.h>

static void on_global(void *compositor, struct wl_registry *registry,
		      uint32_t name, const char *interface, uint32_t version)
{
	if (!strcmp(interface, wl_compositor_interface.name))
		*(struct wl_compositor **)compositor = wl_registry_bind(
			registry, name, &wl_compositor_interface, 1);
}

static struct wl_surface *create_surface(struct wl_display *connection)
{
	static const struct wl_registry_listener listener = {
		.global = on_global
	};
	static struct wl_compositor *compositor;

	wl_registry_add_listener(wl_display_get_registry(connection), &listener,
				 &compositor);
	wl_display_roundtrip(connection);
	return wl_compositor_create_surface(compositor);
}

static void draw_frame(void)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glClear(GL_COLOR_BUFFER_BIT);
}

int main(void)
{
	static const EGLint es2[] = { EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE };
	struct wl_display *connection = wl_display_connect(NULL);
	EGLDisplay display;
	EGLSurface window;
	EGLConfig config;
	EGLint count = 0;

	if (!connection)
		err(2, "no compositor");
	display = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, connection,
					NULL);
	if (!eglInitialize(display, NULL, NULL) ||
	    !eglChooseConfig(display, NULL, &config, 1, &count) || !count)
		errx(2, "no EGL");
	window = eglCreatePlatformWindowSurface(
		display, config,
		wl_egl_window_create(create_surface(connection), 64, 64), NULL);
	eglMakeCurrent(display, window, window,
		       eglCreateContext(display, config, NULL, es2));
	/* The surface has no role, so it gets no frame callbacks. */
	eglSwapInterval(display, 0);
	for (int frame = 0; frame < 20; frame++) {
		draw_frame();
		if (!eglSwapBuffers(display, window))
			errx(2, "the swap failed");
	}
	return 0;
}
