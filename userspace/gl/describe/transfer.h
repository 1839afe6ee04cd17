/* SPDX-License-Identifier: MIT */
/*
 * Describes the commands that allocate, fill, copy and read images. These return
 * whether the command may be valid.
 */
#ifndef GEMGL_GL_DESCRIBE_TRANSFER_H
#define GEMGL_GL_DESCRIBE_TRANSFER_H

#include "gl/describe/description.h"
#include "renderer/images/image_call.h"

/* The command's parameters, or 0. */
struct transfer_call {
	/* Its dimensions are 0 if the command means a whole level. */
	struct image_call image;
	GLint xoffset, yoffset, zoffset;
	GLint x, y; /* In the read framebuffer. */
	const void *pixels;
};

bool describe_allocation(struct context *ctx, struct transfer_call *call);
bool describe_upload(struct context *ctx, struct transfer_call *call);
bool describe_copy_to_texture(struct context *ctx, struct transfer_call *call);
bool describe_texture_read(struct context *ctx, struct transfer_call *call);
bool describe_texture_clear(struct context *ctx, struct transfer_call *call);
bool describe_texture_invalidate(struct context *ctx,
				 struct transfer_call *call);
bool describe_mipmaps(struct context *ctx, struct transfer_call *call);
/* These use only the size, the format and the type of @call's image. */
bool describe_read_pixels(struct context *ctx, struct transfer_call *call);
bool describe_draw_pixels(struct context *ctx, struct transfer_call *call);
bool describe_copy_pixels(struct context *ctx, struct transfer_call *call);

/* glCopyImageSubData(). */
struct image_copy_call {
	struct image_copy_end {
		GLuint name;
		GLenum target;
		GLint level, x, y, z;
	} from, to;
	GLsizei width, height, depth;
};

bool describe_image_copy(struct context *ctx,
			 const struct image_copy_call *call);

#endif
