// SPDX-License-Identifier: MIT
#include "renderer/state/pixel_store.h"

#define BOTH(name, plain)                                   \
	{                                                   \
		{ GL_UNPACK_##name, GL_PACK_##name }, plain \
	}

static const struct {
	GLenum names[2];
	GLint plain;
} parameters[PIXEL_STORE_PARAMETERS] = {
	BOTH(ALIGNMENT, 1),
	BOTH(ROW_LENGTH, 0),
	BOTH(IMAGE_HEIGHT, 0),
	BOTH(SKIP_PIXELS, 0),
	BOTH(SKIP_ROWS, 0),
	BOTH(SKIP_IMAGES, 0),
	BOTH(SWAP_BYTES, 0),
	BOTH(COMPRESSED_BLOCK_SIZE, 0),
	{ { GL_NONE, GL_PACK_INVERT_MESA }, 0 },
};

void mesa_pixel_store_reset(const struct mesa_profile *profile, bool pack,
			    struct pixel_store *saved)
{
	saved->count = 0;
	for (unsigned int i = 0; i < PIXEL_STORE_PARAMETERS; i++) {
		GLenum name = parameters[i].names[pack];
		/* This is 0 where the API lacks the parameter. */
		GLint value = name ? mesa_integer(name) : 0;

		if (value == parameters[i].plain)
			continue;
		saved->names[saved->count] = name;
		saved->values[saved->count++] = value;
		mesa.PixelStorei(name, parameters[i].plain);
	}
	if (!profile->es1)
		mesa.BindBuffer(pack ? GL_PIXEL_PACK_BUFFER :
				       GL_PIXEL_UNPACK_BUFFER,
				0);
}

void mesa_pixel_store_restore(const struct pixel_store *saved)
{
	for (unsigned int i = 0; i < saved->count; i++)
		mesa.PixelStorei(saved->names[i], saved->values[i]);
}
