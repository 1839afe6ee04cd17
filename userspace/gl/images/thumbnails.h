/* SPDX-License-Identifier: MIT */
/* Shows the observer what is in the textures that a share group leaves behind. */
#ifndef GEMGL_GL_IMAGES_THUMBNAILS_H
#define GEMGL_GL_IMAGES_THUMBNAILS_H

#include <stdbool.h>

struct camera;
struct context;

/* Does the observer ask for any? If so, each share group needs a camera. */
bool thumbnails_are_wanted(void);
/* For the share group of @ctx, which Mesa knows as @handle and still has. */
void thumbnails_take(struct context *ctx, struct camera *camera, void *handle);

#endif
