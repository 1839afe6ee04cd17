/* SPDX-License-Identifier: MIT */
/*
 * A twin is a Mesa buffer over a store's own memory, made with
 * GL_AMD_pinned_memory. That extension's target is hidden from programs, so it
 * also serves as our binding point. Twins are always mutable: that way they can
 * move with their buffer to a new store.
 */
#ifndef GEMGL_RENDERER_TWIN_H
#define GEMGL_RENDERER_TWIN_H

#include "renderer/mesa.h"

/* It has no object until twin_point(). */
GLuint twin_create(void);
/* Also detaches it from all that the current context has bound. */
void twin_destroy(GLuint twin);
/*
 * Gives the twin this memory, which also unmaps it. Failure is seen through
 * Mesa's error flag, so no error may be pending.
 */
bool twin_point(GLuint twin, void *memory, GLsizeiptr size);

/*
 * Unlike a direct write, these wait for the shaders that read the twin, and drop
 * what Mesa has cached of it: the range of its indices, and on 22.3 its uniforms.
 * Vertices need neither.
 */
void twin_write(GLuint twin, GLintptr offset, GLsizeiptr size,
		const void *data);
void twin_clear(GLuint twin, GLenum internalformat, GLintptr offset,
		GLsizeiptr size, GLenum format, GLenum type, const void *data);
/* Mesa refuses to take commands or pixels from a twin while it is mapped. */
void *twin_map(GLuint twin, GLintptr offset, GLsizeiptr length,
	       GLbitfield access);
void twin_unmap(GLuint twin);
/* Has Mesa drop those caches, and changes no byte. */
void twin_touch(GLuint twin);

#endif
