// SPDX-License-Identifier: MIT
#include "support.h"

EGLContext stage_api(EGLContext share)
{
	EGLContext made;

	if (!api_is("es1"))
		return stage(api_is("es")   ? ES :
			     api_is("core") ? CORE :
					      COMPAT,
			     share);
	REQUIRE(eglBindAPI(EGL_OPENGL_ES_API));
	made = eglCreateContext(display, NULL, share, NULL);
	REQUIRE(made);
	make_current(made);
	return made;
}

uint32_t pixel_at(int x, int y)
{
	uint32_t pixel = 1;

	glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
	return pixel;
}

GLint integer(GLenum query)
{
	GLint value = -1;

	glGetIntegerv(query, &value);
	return value;
}

GLuint new_texture(GLenum target)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(target, texture);
	return texture;
}
