// SPDX-License-Identifier: MIT
/*
 * Usage, in the VM: dmabuf CASE...
 * dma-bufs through GBM and EGL. The module has devices=2, and vgem is loaded.
 */
#include <drm/gemgl_drm.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "gpu.h"
#include "tap.h"

#define WIDTH 640
#define HEIGHT 480
/* Mesa rounds a picture up to its tiles of 64 pixels. */
#define BYTES (WIDTH * 512L * 4)

#define CHECK_TEXT(text, expected) CHECK(!strcmp((text) ?: "", expected))

/* @kind is "card" or "renderD". The caller need not free the path. */
static const char *node_of(const char *device, const char *kind)
{
	static char paths[8][32];
	static int used;
	char pattern[64], *path = paths[used++ % ARRAY_SIZE(paths)];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "/sys/bus/*/devices/%s/drm/%s*",
		 device, kind);
	CHECK(!glob(pattern, 0, NULL, &found));
	snprintf(path, sizeof(paths[0]), "/dev/dri%s",
		 strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	return path;
}

static struct gbm_device *render_gbm(const char *device)
{
	return open_gbm(node_of(device, "renderD"));
}

static void close_gbm(struct gbm_device *gbm)
{
	int fd = gbm_device_get_fd(gbm);

	gbm_device_destroy(gbm);
	close(fd);
}

static int64_t vram_used(void)
{
	int fd = open(node_of("gemgl", "renderD"), O_RDWR);
	struct drm_gemgl_query query = { 0 };

	CHECK(!drmIoctl(fd, DRM_IOCTL_GEMGL_QUERY, &query));
	close(fd);
	return (int64_t)query.vram_used;
}

static void check_pixels(const uint32_t *pixels, int stride, int turn)
{
	CHECK(pixels && pixels != MAP_FAILED);
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			CHECK_EQ(pixels[y * stride / 4 + x] & 0xffffff,
				 pattern_at(x, y, WIDTH, HEIGHT, turn));
}

static void check_picture(const struct picture *picture, int turn)
{
	size_t size = (size_t)picture->stride * HEIGHT;
	void *pixels = mmap(NULL, size, PROT_READ, MAP_SHARED, picture->fd, 0);

	check_pixels(pixels, picture->stride, turn);
	munmap(pixels, size);
}

static void check_on_screen(const struct picture *picture, int turn)
{
	static uint32_t pixels[HEIGHT * WIDTH];
	struct drm_gemgl_capture capture = { .pixels = (uintptr_t)pixels,
					     .size = sizeof(pixels) };
	int fd = open(node_of("gemgl", "card"), O_RDWR);
	drmModeRes *resources = drmModeGetResources(fd);
	drmModeConnector *output;
	uint32_t handle, fb;
	int mode = 0;

	/* Nothing of EGL's holds the display. */
	CHECK(resources && drmIsMaster(fd));
	output = drmModeGetConnector(fd, resources->connectors[0]);
	while (output->modes[mode].hdisplay != WIDTH)
		CHECK(++mode < output->count_modes);
	CHECK(!drmPrimeFDToHandle(fd, picture->fd, &handle));
	CHECK(!drmModeAddFB(fd, WIDTH, HEIGHT, 24, 32, picture->stride, handle,
			    &fb));
	CHECK(!drmModeSetCrtc(fd, resources->crtcs[0], fb, 0, 0,
			      resources->connectors, 1, &output->modes[mode]));
	CHECK(!drmIoctl(fd, DRM_IOCTL_GEMGL_CAPTURE, &capture));
	check_pixels(pixels, WIDTH * 4, turn);
	drmModeFreeConnector(output);
	drmModeFreeResources(resources);
	close(fd);
}

static void check_names(EGLDeviceEXT device, const char *name)
{
	const char *extensions = device_string(device, EGL_EXTENSIONS);

	CHECK(strstr(extensions, "EGL_MESA_device_software"));
	CHECK_TEXT(device_string(device, EGL_DRM_RENDER_NODE_FILE_EXT),
		   name ? node_of(name, "renderD") : "");
	if (name)
		CHECK_TEXT(device_string(device, EGL_DRM_DEVICE_FILE_EXT),
			   node_of(name, "card"));
}

static void check_pbuffer(EGLDisplay display)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_RED_SIZE, 8, EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, 2, EGL_HEIGHT, 2, EGL_NONE };
	EGLContext context = eglGetCurrentContext();
	EGLSurface surface;
	EGLConfig config;
	uint8_t pixel[4];
	EGLint count;

	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	CHECK(eglMakeCurrent(display, surface, surface, context));
	paint_pattern(2, 2, 0);
	glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	CHECK_EQ(pixel[0] << 16 | pixel[1] << 8 | pixel[2],
		 pattern_at(1, 1, 2, 2, 0));
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
	CHECK(eglDestroySurface(display, surface));
}

/* Paints @source, and samples it upside down into @target, as a compositor. */
static void compose(const struct picture *source, const struct picture *target)
{
	struct canvas from = canvas_create(import_picture(source)), to;

	paint_pattern(WIDTH, HEIGHT, 0);
	to = canvas_create(import_picture(target));
	glBindFramebuffer(GL_READ_FRAMEBUFFER, from.framebuffer);
	glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, HEIGHT, WIDTH, 0,
			  GL_COLOR_BUFFER_BIT, GL_NEAREST);
	glFinish();
	check_picture(source, 0);
	check_on_screen(target, 2);
	canvas_destroy(&from);
	canvas_destroy(&to);
}

static void compose_on(EGLenum platform, void *native)
{
	struct gbm_device *gbm = render_gbm("gemgl");
	struct picture source = allocate_picture(gbm, WIDTH, HEIGHT);
	struct picture target = allocate_picture(gbm, WIDTH, HEIGHT);
	EGLDisplay display = start_display(platform, native ?: gbm);

	CHECK(device_of(display) == listed_device());
	compose(&source, &target);
	CHECK_EQ(vram_used(), 2 * BYTES);
	stop_display(display);
	close(source.fd);
	close(target.fd);
	close_gbm(gbm);
}

static void device_names_its_nodes(void)
{
	check_names(listed_device(), "gemgl");
}

static void gbm_display_composes(void)
{
	compose_on(EGL_PLATFORM_GBM_KHR, NULL);
}

static void device_display_composes(void)
{
	EGLDisplay display;

	CHECK(device_string(listed_device(), EGL_DRM_DEVICE_FILE_EXT));
	compose_on(EGL_PLATFORM_DEVICE_EXT, listed_device());
	CHECK_TEXT(getenv("LIBGL_ALWAYS_SOFTWARE"), "1");

	display = start_display(EGL_PLATFORM_DEVICE_EXT, listed_device());
	check_pbuffer(display);
	stop_display(display);
}

static void gbm_imports_and_egl_exports(void)
{
	struct gbm_device *first = render_gbm("gemgl");
	struct gbm_device *second = render_gbm("gemgl");
	struct picture made = allocate_picture(first, WIDTH, HEIGHT);
	struct picture exported = { -1, WIDTH, HEIGHT, 0 };
	struct gbm_import_fd_data data = { made.fd, WIDTH, HEIGHT, made.stride,
					   GBM_FORMAT_XRGB8888 };
	struct gbm_bo *bo = gbm_bo_import(second, GBM_BO_IMPORT_FD, &data, 0);
	EGLDisplay display = start_display(EGL_PLATFORM_GBM_KHR, second);
	struct canvas canvas = canvas_create(eglCreateImage(
		display, EGL_NO_CONTEXT, EGL_NATIVE_PIXMAP_KHR, bo, NULL));
	void *pixels, *mapping = NULL;
	uint32_t stride = 0;

	paint_pattern(WIDTH, HEIGHT, 1);
	CHECK(EGL_PROC(EXPORTDMABUFIMAGEMESA, "eglExportDMABUFImageMESA")(
		display, canvas.image, &exported.fd, &exported.stride, NULL));
	check_on_screen(&exported, 1);
	pixels = gbm_bo_map(bo, 0, 0, WIDTH, HEIGHT, GBM_BO_TRANSFER_READ,
			    &stride, &mapping);
	check_pixels(pixels, (int)stride, 1);
	CHECK_EQ(vram_used(), BYTES);

	gbm_bo_unmap(bo, mapping);
	canvas_destroy(&canvas);
	gbm_bo_destroy(bo);
	stop_display(display);
	close(made.fd);
	close(exported.fd);
	close_gbm(first);
	close_gbm(second);
}

/* Mesa 25 moves it to a udmabuf, and 22.3 cannot move it. */
static void texture_exports_where_mesa_can(void)
{
	struct gbm_device *gbm = render_gbm("gemgl");
	EGLDisplay display = start_display(EGL_PLATFORM_GBM_KHR, gbm);
	struct picture picture = { -1, WIDTH, HEIGHT, 0 };
	struct canvas canvas;
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA_EXT, WIDTH, HEIGHT, 0,
		     GL_BGRA_EXT, GL_UNSIGNED_BYTE, NULL);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	canvas = canvas_create(eglCreateImage(
		display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D,
		(EGLClientBuffer)(uintptr_t)texture, NULL));
	paint_pattern(WIDTH, HEIGHT, 3);
	EGL_PROC(EXPORTDMABUFIMAGEMESA, "eglExportDMABUFImageMESA")
	(display, canvas.image, &picture.fd, &picture.stride, NULL);
	if (strstr((const char *)glGetString(GL_VERSION), "Mesa 22."))
		CHECK_EQ(picture.fd, -1);
	else
		check_on_screen(&picture, 3);

	close(picture.fd);
	canvas_destroy(&canvas);
	glDeleteTextures(1, &texture);
	stop_display(display);
	close_gbm(gbm);
}

static void gbm_window_counts_once(void)
{
	static const EGLint wanted[] = { EGL_RED_SIZE, 8, EGL_NONE };
	struct gbm_device *gbm = render_gbm("gemgl");
	struct gbm_surface *window = gbm_surface_create(
		gbm, WIDTH, HEIGHT, GBM_FORMAT_XRGB8888, GBM_BO_USE_RENDERING);
	EGLDisplay display = start_display(EGL_PLATFORM_GBM_KHR, gbm);
	EGLContext context = eglGetCurrentContext();
	EGLint count = 0, at = -1, format = 0;
	struct picture front;
	EGLConfig configs[256];
	EGLSurface surface;

	eglChooseConfig(display, wanted, configs, ARRAY_SIZE(configs), &count);
	while (format != GBM_FORMAT_XRGB8888) {
		CHECK(++at < count);
		eglGetConfigAttrib(display, configs[at], EGL_NATIVE_VISUAL_ID,
				   &format);
	}
	surface = eglCreatePlatformWindowSurface(display, configs[at], window,
						 NULL);
	CHECK(eglMakeCurrent(display, surface, surface, context));
	paint_pattern(WIDTH, HEIGHT, 0);
	CHECK(eglSwapBuffers(display, surface));
	front = picture_of(gbm_surface_lock_front_buffer(window));
	/* A window's rows run from the bottom. */
	check_on_screen(&front, 2);
	CHECK_EQ(vram_used(), BYTES);

	close(front.fd);
	CHECK(eglDestroySurface(display, surface));
	stop_display(display);
	gbm_surface_destroy(window);
	close_gbm(gbm);
}

static struct picture vgem_picture(void)
{
	struct drm_mode_create_dumb dumb = { .width = WIDTH,
					     .height = HEIGHT,
					     .bpp = 32 };
	struct picture picture = { -1, WIDTH, HEIGHT, WIDTH * 4 };
	int fd = open(node_of("vgem", "card"), O_RDWR);

	CHECK(!drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
	CHECK(!drmPrimeHandleToFD(fd, dumb.handle, DRM_RDWR, &picture.fd));
	close(fd);
	return picture;
}

static void other_devices_buffers_compose(void)
{
	struct gbm_device *own = render_gbm("gemgl");
	struct gbm_device *second = render_gbm("gemgl.1");
	struct picture source = vgem_picture();
	struct picture target = allocate_picture(second, WIDTH, HEIGHT);
	EGLDisplay display = start_display(EGL_PLATFORM_GBM_KHR, own);

	compose(&source, &target);
	CHECK_EQ(vram_used(), 0);
	stop_display(display);
	close(source.fd);
	close(target.fd);
	close_gbm(own);
	close_gbm(second);
}

static void check_gbm_names(const char *device, const char *named)
{
	struct gbm_device *gbm = open_gbm(node_of(device, "card"));
	EGLDisplay display =
		eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, gbm, NULL);

	CHECK(eglInitialize(display, NULL, NULL));
	check_names(device_of(display), named);
	CHECK(eglTerminate(display));
	close_gbm(gbm);
}

static void gbm_display_names_its_own_nodes(void)
{
	check_gbm_names("gemgl.1", "gemgl.1");
	check_gbm_names("vgem", NULL);
	check_gbm_names("gemgl", "gemgl");
}

/* It must be the first in its process. */
static void device_display_needs_no_node(void)
{
	EGLDeviceEXT device = listed_device();
	EGLDisplay display = start_display(EGL_PLATFORM_DEVICE_EXT, device);

	CHECK(strstr(eglQueryString(display, EGL_EXTENSIONS),
		     "EGL_EXT_create_context_robustness"));
	check_pbuffer(display);
	check_names(device_of(display), "gemgl");
	CHECK(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL) ==
	      display);
	stop_display(display);
}

static void embedded_device_names_no_node(void)
{
	check_names(listed_device(), NULL);
}

/* What a compositor does wrong if it forgets the image of each commit. */
static void commits_leak_images(void)
{
	struct gbm_device *gbm = render_gbm("gemgl");

	start_display(EGL_PLATFORM_GBM_KHR, gbm);
	for (int commit = 0; commit < 20; commit++) {
		struct picture picture = allocate_picture(gbm, 64, 64);

		import_picture(&picture);
		close(picture.fd);
	}
	CHECK_EQ(vram_used(), 20L * 64 * 64 * 4);
	stop_display(eglGetCurrentDisplay());
}

#define CASE(name)          \
	{                   \
#name, name \
	}

static const struct {
	const char *name;
	void (*run)(void);
} cases[] = {
	CASE(device_names_its_nodes),
	CASE(gbm_display_composes),
	CASE(device_display_composes),
	CASE(gbm_imports_and_egl_exports),
	CASE(texture_exports_where_mesa_can),
	CASE(gbm_window_counts_once),
	CASE(other_devices_buffers_compose),
	CASE(gbm_display_names_its_own_nodes),
	CASE(device_display_needs_no_node),
	CASE(embedded_device_names_no_node),
	CASE(commits_leak_images),
};

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		size_t at = 0;

		while (strcmp(cases[at].name, argv[i]) != 0)
			CHECK(++at < ARRAY_SIZE(cases));
		set_step("%s", argv[i]);
		cases[at].run();
		CHECK_EQ(vram_used(), 0);
		tap_check(true, "%s", argv[i]);
	}
	return tap_finish();
}
