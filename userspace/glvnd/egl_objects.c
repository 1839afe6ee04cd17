// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/egl_objects.h"

#include <EGL/eglext.h>

#include "gl/frames.h"
#include "gl/images/sharing.h"
#include "gl/images/surface.h"
#include "glvnd/contexts.h"
#include "glvnd/egl_devices.h"
#include "glvnd/egl_errors.h"
#include "glvnd/sync/handover.h"

static struct {
	PFNEGLCREATEPBUFFERSURFACEPROC CreatePbufferSurface;
	PFNEGLCREATEWINDOWSURFACEPROC CreateWindowSurface;
	PFNEGLCREATEPLATFORMWINDOWSURFACEPROC CreatePlatformWindowSurface;
	PFNEGLCREATEPLATFORMWINDOWSURFACEEXTPROC CreatePlatformWindowSurfaceEXT;
	PFNEGLCREATEPIXMAPSURFACEPROC CreatePixmapSurface;
	PFNEGLCREATEPLATFORMPIXMAPSURFACEPROC CreatePlatformPixmapSurface;
	PFNEGLCREATEPLATFORMPIXMAPSURFACEEXTPROC CreatePlatformPixmapSurfaceEXT;
	PFNEGLDESTROYSURFACEPROC DestroySurface;
	PFNEGLQUERYSURFACEPROC QuerySurface;
	PFNEGLGETCONFIGATTRIBPROC GetConfigAttrib;
	PFNEGLCREATEIMAGEPROC CreateImage;
	PFNEGLCREATEIMAGEKHRPROC CreateImageKHR;
	PFNEGLCREATEDRMIMAGEMESAPROC CreateDRMImageMESA;
	PFNEGLDESTROYIMAGEPROC DestroyImage, DestroyImageKHR;
} egl;

void egl_objects_not_current(EGLDisplay display, EGLSurface draw,
			     EGLSurface read, EGLContext context)
{
	display_object_refused(display, KIND_CONTEXT, (uintptr_t)context);
	display_object_refused(display, KIND_SURFACE, (uintptr_t)draw);
	if (read != draw)
		display_object_refused(display, KIND_SURFACE, (uintptr_t)read);
}

static EGLint of_surface(EGLDisplay display, EGLSurface surface, EGLint name)
{
	EGLint value = 0;

	egl.QuerySurface(display, surface, name, &value);
	return value;
}

static EGLint of_config(EGLDisplay display, EGLConfig config, EGLint name)
{
	EGLint value = 0;

	egl.GetConfigAttrib(display, config, name, &value);
	return value;
}

/* Those to charge. GBM's count by themselves, but not one with several samples. */
static int window_color_buffers(EGLDisplay display, EGLConfig config)
{
	if (!egl_display_has_windows_in_vram(display))
		return 2;
	return of_config(display, config, EGL_SAMPLES) > 1;
}

/* Mesa allocates a surface's buffers only when it is first made current. */
static EGLSurface charge(const char *command, EGLDisplay display,
			 EGLConfig config, EGLSurface surface, bool window)
{
	struct surface_size size;
	struct image *image;

	if (!surface)
		return EGL_NO_SURFACE;
	size.width = of_surface(display, surface, EGL_WIDTH);
	size.height = of_surface(display, surface, EGL_HEIGHT);
	size.pixel_bits = surface_pixel_bits(
		of_config(display, config, EGL_BUFFER_SIZE),
		window ? window_color_buffers(display, config) : 1,
		of_config(display, config, EGL_DEPTH_SIZE) +
			of_config(display, config, EGL_STENCIL_SIZE),
		of_config(display, config, EGL_SAMPLES));
	if (!surface_allocate(display, &size, &image)) {
		egl.DestroySurface(display, surface);
		egl_fail(EGL_BAD_ALLOC, command,
			 "no video memory for the surface");
		return EGL_NO_SURFACE;
	}
	surface_created(display, (uintptr_t)surface, image,
			window ? &size : NULL);
	return surface;
}

EGLBoolean egl_window_follow_size(EGLDisplay display, EGLSurface surface)
{
	if (!surface_swapped(display, (uintptr_t)surface) ||
	    surface_resize(display, (uintptr_t)surface,
			   of_surface(display, surface, EGL_WIDTH),
			   of_surface(display, surface, EGL_HEIGHT)))
		return EGL_TRUE;
	return egl_fail(EGL_BAD_ALLOC, "eglSwapBuffers",
			"no video memory for the window's new size");
}

static EGLSurface hook_CreatePbufferSurface(EGLDisplay display,
					    EGLConfig config,
					    const EGLint *attribs)
{
	return charge("eglCreatePbufferSurface", display, config,
		      egl.CreatePbufferSurface(display, config, attribs),
		      false);
}

static void *created(EGLDisplay display, enum kind kind, void *handle)
{
	display_object_created(display, kind, (uintptr_t)handle, NULL);
	return handle;
}

#define CREATES_WINDOW(name, native_type, attrib_type)                      \
	static EGLSurface hook_##name(EGLDisplay display, EGLConfig config, \
				      native_type native,                   \
				      const attrib_type *attribs)           \
	{                                                                   \
		return charge("egl" #name, display, config,                 \
			      egl.name(display, config, native, attribs),   \
			      true);                                        \
	}
CREATES_WINDOW(CreateWindowSurface, EGLNativeWindowType, EGLint)
CREATES_WINDOW(CreatePlatformWindowSurface, void *, EGLAttrib)
CREATES_WINDOW(CreatePlatformWindowSurfaceEXT, void *, EGLint)

/* A pixmap's memory is the window system's. */
#define CREATES_PIXMAP(name, native_type, attrib_type)                      \
	static EGLSurface hook_##name(EGLDisplay display, EGLConfig config, \
				      native_type native,                   \
				      const attrib_type *attribs)           \
	{                                                                   \
		return created(display, KIND_SURFACE,                       \
			       egl.name(display, config, native, attribs)); \
	}
CREATES_PIXMAP(CreatePixmapSurface, EGLNativePixmapType, EGLint)
CREATES_PIXMAP(CreatePlatformPixmapSurface, void *, EGLAttrib)
CREATES_PIXMAP(CreatePlatformPixmapSurfaceEXT, void *, EGLint)

static EGLImage image_created(EGLDisplay display, EGLContext context,
			      EGLenum target, EGLClientBuffer buffer,
			      EGLImage handle)
{
	struct pairing *pairing = handle ? pairing_get(context) : NULL;
	enum kind kind = target == EGL_GL_RENDERBUFFER ? KIND_RENDERBUFFER :
							 KIND_TEXTURE;
	bool from_gl = target >= EGL_GL_TEXTURE_2D &&
		       target <= EGL_GL_RENDERBUFFER;
	struct image *image = from_gl ?
				      sharing_source(pairing_context(pairing),
						     kind, (uintptr_t)buffer) :
				      NULL;

	if (handle)
		handover_note_image(target);
	if (image)
		image->is_exported = true;
	display_object_created(display, KIND_EGL_IMAGE, (uintptr_t)handle,
			       image);
	pairing_put(pairing);
	return handle;
}

#define CREATES_IMAGE(name, attrib_type)                                    \
	static EGLImage hook_##name(EGLDisplay display, EGLContext context, \
				    EGLenum target, EGLClientBuffer buffer, \
				    const attrib_type *attribs)             \
	{                                                                   \
		return image_created(display, context, target, buffer,      \
				     egl.name(display, context, target,     \
					      buffer, attribs));            \
	}
CREATES_IMAGE(CreateImage, EGLAttrib)
CREATES_IMAGE(CreateImageKHR, EGLint)

static EGLImage hook_CreateDRMImageMESA(EGLDisplay display,
					const EGLint *attribs)
{
	return created(display, KIND_EGL_IMAGE,
		       egl.CreateDRMImageMESA(display, attribs));
}

#define DESTROYS(name, kind)                                               \
	static EGLBoolean hook_##name(EGLDisplay display, void *handle)    \
	{                                                                  \
		display_object_deleting(display, kind, (uintptr_t)handle); \
		return egl.name(display, handle);                          \
	}
DESTROYS(DestroyImage, KIND_EGL_IMAGE)
DESTROYS(DestroyImageKHR, KIND_EGL_IMAGE)

static EGLBoolean hook_DestroySurface(EGLDisplay display, EGLSurface surface)
{
	display_object_deleting(display, KIND_SURFACE, (uintptr_t)surface);
	frames_end((uintptr_t)surface);
	return egl.DestroySurface(display, surface);
}

#define HOOK(name, ours, kinds)                              \
	{                                                    \
		"egl" #name, ours, (void **)&egl.name, kinds \
	}
#define FOR_SURFACES(name) HOOK(name, hook_##name, BIT(KIND_SURFACE))
#define FOR_IMAGES(name) HOOK(name, hook_##name, KINDS_NEEDING_EGL_IMAGES)

const struct hook egl_object_hooks[] = {
	FOR_SURFACES(CreatePbufferSurface),
	FOR_SURFACES(CreateWindowSurface),
	FOR_SURFACES(CreatePlatformWindowSurface),
	FOR_SURFACES(CreatePlatformWindowSurfaceEXT),
	FOR_SURFACES(CreatePixmapSurface),
	FOR_SURFACES(CreatePlatformPixmapSurface),
	FOR_SURFACES(CreatePlatformPixmapSurfaceEXT),
	HOOK(DestroySurface, hook_DestroySurface, 0),
	HOOK(CreateImage, hook_CreateImage, 0),
	HOOK(CreateImageKHR, hook_CreateImageKHR, 0),
	FOR_IMAGES(CreateDRMImageMESA),
	FOR_IMAGES(DestroyImage),
	FOR_IMAGES(DestroyImageKHR),
	HOOK(QuerySurface, NULL, 0),
	HOOK(GetConfigAttrib, NULL, 0),
	{ 0 },
};
