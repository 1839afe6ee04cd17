// SPDX-License-Identifier: MIT
#include "gpu.h"

#include <fcntl.h>

EGLDeviceEXT listed_device(void)
{
	EGLDeviceEXT devices[4];
	EGLint count;

	CHECK(EGL_PROC(QUERYDEVICESEXT, "eglQueryDevicesEXT")(
		ARRAY_SIZE(devices), devices, &count));
	CHECK_EQ(count, 1);
	return devices[0];
}

EGLDeviceEXT device_of(EGLDisplay display)
{
	EGLAttrib device;

	CHECK(EGL_PROC(QUERYDISPLAYATTRIBEXT, "eglQueryDisplayAttribEXT")(
		display, EGL_DEVICE_EXT, &device));
	return (EGLDeviceEXT)device;
}

const char *device_string(EGLDeviceEXT device, EGLint name)
{
	return EGL_PROC(QUERYDEVICESTRINGEXT, "eglQueryDeviceStringEXT")(device,
									 name);
}

struct gbm_device *open_gbm(const char *node)
{
	struct gbm_device *gbm;

	CHECK(node);
	gbm = gbm_create_device(open(node, O_RDWR | O_CLOEXEC));
	CHECK(gbm);
	return gbm;
}

EGLDisplay start_display(EGLenum platform, void *native)
{
	static const EGLint es3[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(platform, native, NULL);
	EGLContext context;

	CHECK(eglInitialize(display, NULL, NULL));
	context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
				   es3);
	CHECK(context);
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
	return display;
}

void stop_display(EGLDisplay display)
{
	CHECK(eglDestroyContext(display, eglGetCurrentContext()));
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			     EGL_NO_CONTEXT));
	CHECK(eglTerminate(display));
}

struct picture picture_of(struct gbm_bo *bo)
{
	struct picture picture;

	CHECK(bo);
	picture = (struct picture){ gbm_bo_get_fd(bo),
				    (int)gbm_bo_get_width(bo),
				    (int)gbm_bo_get_height(bo),
				    (int)gbm_bo_get_stride(bo) };
	CHECK_GE(picture.fd, 0);
	return picture;
}

struct picture allocate_picture(struct gbm_device *gbm, int width, int height)
{
	struct gbm_bo *bo = gbm_bo_create(
		gbm, width, height, GBM_FORMAT_XRGB8888,
		GBM_BO_USE_RENDERING | GBM_BO_USE_SCANOUT | GBM_BO_USE_LINEAR);
	struct picture picture = picture_of(bo);

	gbm_bo_destroy(bo);
	return picture;
}

EGLImage import_picture(const struct picture *picture)
{
	const EGLAttrib attribs[][2] = {
		{ EGL_WIDTH, picture->width },
		{ EGL_HEIGHT, picture->height },
		{ EGL_LINUX_DRM_FOURCC_EXT, GBM_FORMAT_XRGB8888 },
		{ EGL_DMA_BUF_PLANE0_FD_EXT, picture->fd },
		{ EGL_DMA_BUF_PLANE0_OFFSET_EXT, 0 },
		{ EGL_DMA_BUF_PLANE0_PITCH_EXT, picture->stride },
		{ EGL_NONE },
	};
	EGLImage image = eglCreateImage(eglGetCurrentDisplay(), EGL_NO_CONTEXT,
					EGL_LINUX_DMA_BUF_EXT, NULL,
					(const EGLAttrib *)attribs);

	CHECK(image);
	return image;
}

struct canvas canvas_create(EGLImage image)
{
	PFNGLEGLIMAGETARGETTEXTURE2DOESPROC give_to_texture =
		(PFNGLEGLIMAGETARGETTEXTURE2DOESPROC)eglGetProcAddress(
			"glEGLImageTargetTexture2DOES");
	struct canvas canvas = { .image = image };

	CHECK(image);
	glGenTextures(1, &canvas.texture);
	glBindTexture(GL_TEXTURE_2D, canvas.texture);
	give_to_texture(GL_TEXTURE_2D, image);
	glGenFramebuffers(1, &canvas.framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, canvas.framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, canvas.texture, 0);
	CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER),
		 GL_FRAMEBUFFER_COMPLETE);
	return canvas;
}

void canvas_destroy(const struct canvas *canvas)
{
	glDeleteFramebuffers(1, &canvas->framebuffer);
	glDeleteTextures(1, &canvas->texture);
	CHECK(eglDestroyImage(eglGetCurrentDisplay(), canvas->image));
}

uint32_t pattern_at(int x, int y, int width, int height, int turn)
{
	static const uint32_t colours[] = { 0xc03010, 0x20b040, 0x1050e0,
					    0xf0d080 };

	return colours[((x >= width / 2) + 2 * (y >= height / 2) + turn) % 4];
}

void paint_pattern(int width, int height, int turn)
{
	glEnable(GL_SCISSOR_TEST);
	for (int quarter = 0; quarter < 4; quarter++) {
		int x = quarter % 2 * width / 2, y = quarter / 2 * height / 2;
		uint32_t colour = pattern_at(x, y, width, height, turn);

		glScissor(x, y, width / 2, height / 2);
		glClearColor((float)(colour >> 16) / 255,
			     (float)(colour >> 8 & 255) / 255,
			     (float)(colour & 255) / 255, 1);
		glClear(GL_COLOR_BUFFER_BIT);
	}
	glDisable(GL_SCISSOR_TEST);
	glFinish();
	CHECK_ERROR(GL_NO_ERROR);
}
