/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_LIMITS_H
#define GEMGL_LIMITS_H

#define GEMGL_PREFERRED_WIDTH 1024
#define GEMGL_PREFERRED_HEIGHT 768
#define GEMGL_MAX_FB_SIZE 8192
/* What programs are told. The plane itself takes any size. */
#define GEMGL_CURSOR_SIZE 512
#define GEMGL_MAX_SCALE 256
#define GEMGL_MAX_OUTPUTS 4
#define GEMGL_MAX_OVERLAYS 16

#endif /* GEMGL_LIMITS_H */
