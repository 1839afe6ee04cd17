// SPDX-License-Identifier: MIT
#include "renderer/images/capture.h"

#include "renderer/errors.h"
#include "renderer/state/framebuffer.h"
#include "renderer/state/pixel_store.h"

static bool read_bound(const struct mesa_profile *profile, GLsizei width,
		       GLsizei height, void *pixels)
{
	GLenum wanted = mesa_surface_color_buffer(profile);
	GLenum old = profile->es1 ? wanted :
				    (GLenum)mesa_integer(GL_READ_BUFFER);
	struct pixel_store store;
	bool done;

	if (old != wanted)
		mesa.ReadBuffer(wanted);
	mesa_pixel_store_reset(profile, true, &store);
	mesa_take_error();
	mesa.ReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	done = !mesa_take_error();
	mesa_pixel_store_restore(&store);
	if (old != wanted)
		mesa.ReadBuffer(old);
	return done;
}

bool mesa_capture_surface(const struct mesa_profile *profile, GLsizei width,
			  GLsizei height, void *pixels)
{
	struct borrowed_binding old;
	bool done;

	if (mesa_list_mode(profile) ||
	    !mesa_borrow_binding(profile, GL_READ_FRAMEBUFFER, 0, &old))
		return false;
	done = read_bound(profile, width, height, pixels);
	mesa_return_binding(&old);
	return done;
}
