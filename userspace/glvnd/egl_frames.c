// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/egl_frames.h"

#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdatomic.h>
#include <stddef.h>

#include "gl/frames.h"

static struct {
	PFNEGLQUERYSURFACEPROC QuerySurface;
	PFNEGLGETCURRENTSURFACEPROC GetCurrentSurface;
	PFNEGLBINDTEXIMAGEPROC BindTexImage;
} egl;

/* A program that asks for a buffer's age may use what the buffer still has. */
static atomic_bool asks_for_age;

/* -1 if the surface is not of a type that has it. */
static EGLint attribute(EGLDisplay display, EGLSurface surface, EGLint name)
{
	EGLint value = -1;

	egl.QuerySurface(display, surface, name, &value);
	return value;
}

static bool has_back(EGLDisplay display, EGLSurface surface)
{
	return attribute(display, surface, EGL_RENDER_BUFFER) ==
	       EGL_BACK_BUFFER;
}

/* The swap of a pbuffer, a pixmap or a window with one buffer does nothing. */
static bool swap_acts(EGLDisplay display, EGLSurface surface)
{
	return frames_are_wanted() && surface &&
	       surface == egl.GetCurrentSurface(EGL_DRAW) &&
	       has_back(display, surface) &&
	       attribute(display, surface, EGL_LARGEST_PBUFFER) < 0;
}

void egl_frames_made_current(EGLDisplay display, EGLSurface draw)
{
	if (frames_are_wanted() && draw)
		frames_begin("eglMakeCurrent", (uintptr_t)draw,
			     has_back(display, draw));
}

void egl_frames_swapping(EGLDisplay display, EGLSurface surface)
{
	EGLint width = 0, height = 0;

	if (!swap_acts(display, surface))
		return;
	if (frames_want_size((uintptr_t)surface)) {
		egl.QuerySurface(display, surface, EGL_WIDTH, &width);
		egl.QuerySurface(display, surface, EGL_HEIGHT, &height);
	}
	frames_present("eglSwapBuffers", (uintptr_t)surface, width, height);
}

void egl_frames_swapped(EGLDisplay display, EGLSurface surface)
{
	GLbitfield buffers = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;

	if (!swap_acts(display, surface))
		return;
	if (!asks_for_age && attribute(display, surface, EGL_SWAP_BEHAVIOR) !=
				     EGL_BUFFER_PRESERVED)
		buffers |= GL_COLOR_BUFFER_BIT;
	frames_discard("eglSwapBuffers", buffers);
}

static EGLBoolean hook_QuerySurface(EGLDisplay display, EGLSurface surface,
				    EGLint name, EGLint *value)
{
	if (!egl.QuerySurface(display, surface, name, value))
		return EGL_FALSE;
	if (name == EGL_BUFFER_AGE_EXT)
		asks_for_age = true;
	return EGL_TRUE;
}

static EGLBoolean hook_BindTexImage(EGLDisplay display, EGLSurface surface,
				    EGLint buffer)
{
	if (!egl.BindTexImage(display, surface, buffer))
		return EGL_FALSE;
	if (frames_are_wanted())
		frames_fill_texture("eglBindTexImage");
	return EGL_TRUE;
}

const struct hook egl_frame_hooks[] = {
	{ "eglQuerySurface", hook_QuerySurface, (void **)&egl.QuerySurface, 0 },
	{ "eglBindTexImage", hook_BindTexImage, (void **)&egl.BindTexImage, 0 },
	{ "eglGetCurrentSurface", NULL, (void **)&egl.GetCurrentSurface, 0 },
	{ 0 },
};
