// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/sync/handover.h"

#include <EGL/eglext.h>

#include "gl/context.h"

static struct {
	PFNEGLEXPORTDMABUFIMAGEMESAPROC ExportDMABUFImageMESA;
	PFNEGLEXPORTDRMIMAGEMESAPROC ExportDRMImageMESA;
} egl;

void handover_note_image(EGLenum target)
{
	if (target < EGL_GL_TEXTURE_2D || target > EGL_GL_RENDERBUFFER)
		contexts_share_images();
}

/* The image may have been drawn to and flushed before it was shared. */
static void exporting(void)
{
	contexts_share_images();
	context_hand_over();
}

static EGLBoolean hook_ExportDMABUFImageMESA(EGLDisplay display,
					     EGLImageKHR image, int *fds,
					     EGLint *strides, EGLint *offsets)
{
	exporting();
	return egl.ExportDMABUFImageMESA(display, image, fds, strides, offsets);
}

static EGLBoolean hook_ExportDRMImageMESA(EGLDisplay display, EGLImageKHR image,
					  EGLint *name, EGLint *handle,
					  EGLint *stride)
{
	exporting();
	return egl.ExportDRMImageMESA(display, image, name, handle, stride);
}

#define REPLACED(name)                                          \
	{                                                       \
		"egl" #name, hook_##name, (void **)&egl.name, 0 \
	}

const struct hook egl_handover_hooks[] = {
	REPLACED(ExportDMABUFImageMESA),
	REPLACED(ExportDRMImageMESA),
	{ 0 },
};
