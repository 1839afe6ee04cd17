// SPDX-License-Identifier: MIT
/* The guide's second example: a map viewer that loads a tile every 30 frames. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stddef.h>

#define SIDE 512

static GLuint load_tile(int zoom)
{
	static GLubyte land[SIDE * SIDE][4];
	GLuint tile;

	for (int i = 0; i < SIDE * SIDE; i++) {
		int x = i % SIDE - 90 * zoom, y = i / SIDE - 260;
		int height = (x * x + 2 * y * y + x * y) / (900 * zoom) % 80;

		land[i][0] = height < 50 ? 70 + 3 * height : 40;
		land[i][1] = height < 50 ? 140 + height : 110;
		land[i][2] = height < 50 ? 70 + height : 190;
		land[i][3] = 255;
	}
	glGenTextures(1, &tile);
	glBindTexture(GL_TEXTURE_2D, tile);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, land);
	glGenerateMipmap(GL_TEXTURE_2D);
	return tile;
}

static GLuint load_roads(void)
{
	GLuint roads;

	glGenBuffers(1, &roads);
	glBindBuffer(GL_ARRAY_BUFFER, roads);
	glBufferData(GL_ARRAY_BUFFER, 3 << 20, NULL, GL_STATIC_DRAW);
	return roads;
}

static void browse(EGLDisplay display, EGLSurface surface)
{
	GLuint roads = load_roads(), tile = 0;

	for (int frame = 0; frame < 95; frame++) {
		if (frame % 30 == 0)
			tile = load_tile(1 + frame / 30);
		eglSwapBuffers(display, surface);
	}
	glDeleteTextures(1, &tile);
	glDeleteBuffers(1, &roads);
}

int main(void)
{
	const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE };
	const EGLint size[] = { EGL_WIDTH, 320, EGL_HEIGHT, 240, EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	EGLSurface surface;
	EGLConfig config;
	EGLint count;

	eglInitialize(display, NULL, NULL);
	eglBindAPI(EGL_OPENGL_API);
	eglChooseConfig(display, wanted, &config, 1, &count);
	surface = eglCreatePbufferSurface(display, config, size);
	eglMakeCurrent(display, surface, surface,
		       eglCreateContext(display, config, NULL, NULL));
	browse(display, surface);
	return 0;
}
