/* SPDX-License-Identifier: MIT */
/*
 * Sets a part of a texture to one value. This changes no state of the program's
 * but where it says so, and leaves errors behind.
 */
#ifndef GEMGL_RENDERER_IMAGES_TEXELS_H
#define GEMGL_RENDERER_IMAGES_TEXELS_H

#include "renderer/images/image_call.h"
#include "renderer/profile.h"

/* The faces of a whole cube count along z. */
struct texel_box {
	GLint x, y, z;
	GLsizei width, height, depth;
};

/* One texel as glTexImage2D() takes it, or one compressed block. */
struct texel {
	GLenum format;
	GLenum type; /* 0 for a block. */
	GLsizei size, width, height;
	_Alignas(float) unsigned char bytes[16];
};

/*
 * @call names the texture and the level. These return whether it worked. The first
 * is the quicker one, and the only one for several samples. The second takes
 * blocks, single faces and texture 0, and leaves no unpack buffer bound.
 */
bool mesa_clear_texels(const struct mesa_profile *profile,
		       const struct image_call *call,
		       const struct texel_box *box, const struct texel *texel);
bool mesa_upload_texels(const struct mesa_profile *profile,
			const struct image_call *call,
			const struct texel_box *box, const struct texel *texel);

#endif
