/* SPDX-License-Identifier: MIT */
/* What the cases about images share. */
#ifndef OBJECTS_IMAGES_H
#define OBJECTS_IMAGES_H

#include "objects.h"
#include "test.h"

#define ALL .objects = "all"

/* The harness gives each context a renderbuffer, which is the group's. */
#define FRAME_BYTES (FRAME_SIZE * FRAME_SIZE * 4)

#define CHECK_HELD(frames, handles, bytes)                              \
	do {                                                            \
		CHECK_HANDLES((frames) + (handles));                    \
		CHECK_EQ(live_bytes(), (frames)*FRAME_BYTES + (bytes)); \
	} while (0)
#define CHECK_IMAGES(handles, bytes) CHECK_HELD(1, handles, bytes)

static inline GLuint texture_on(GLenum target)
{
	GLuint name;

	glGenTextures(1, &name);
	glBindTexture(target, name);
	return name;
}

static inline void texture_delete(GLuint name)
{
	glDeleteTextures(1, &name);
}

static inline void level_define(GLenum target, GLint level, GLsizei side)
{
	glTexImage2D(target, level, GL_RGBA8, side, side, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
}

#endif
