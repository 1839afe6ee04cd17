/* SPDX-License-Identifier: MIT */
/* GBM and EGL as a dma-buf client uses them. A failure ends the process. */
#ifndef WAYLAND_GPU_H
#define WAYLAND_GPU_H

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
/* It needs the types of the one above. */
#include <GLES2/gl2ext.h>
#include <gbm.h>

#include "check.h"

#define EGL_PROC(type, name) ((PFNEGL##type##PROC)eglGetProcAddress(name))

/* A linear XRGB8888 picture in a dma-buf. */
struct picture {
	int fd, width, height, stride;
};

/* A picture that GL can draw to and read from. */
struct canvas {
	EGLImage image;
	GLuint texture, framebuffer;
};

/* The one that EGL lists. */
EGLDeviceEXT listed_device(void);
EGLDeviceEXT device_of(EGLDisplay display);
const char *device_string(EGLDeviceEXT device, EGLint name);

struct gbm_device *open_gbm(const char *node);
/* Initializes it, and makes an OpenGL ES 3 context current with no surface. */
EGLDisplay start_display(EGLenum platform, void *native);
void stop_display(EGLDisplay display);

struct picture picture_of(struct gbm_bo *bo);
/* The dma-buf alone holds the memory. */
struct picture allocate_picture(struct gbm_device *gbm, int width, int height);
EGLImage import_picture(const struct picture *picture);

/* Takes over @image, and leaves the framebuffer bound. */
struct canvas canvas_create(EGLImage image);
void canvas_destroy(const struct canvas *canvas);

/* Four quarters, each in a colour of its own. @turn moves the colours on. */
uint32_t pattern_at(int x, int y, int width, int height, int turn);
/* Draws it in the bound framebuffer, and finishes. */
void paint_pattern(int width, int height, int turn);

#endif
