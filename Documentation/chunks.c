// SPDX-License-Identifier: MIT
/* The example of checking.md: it streams terrain, and leaks on purpose. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdbool.h>
#include <stdio.h>

struct chunk {
	GLuint array, vertices;
};

static bool load_chunk(struct chunk *chunk)
{
	glGenVertexArrays(1, &chunk->array);
	glBindVertexArray(chunk->array);
	glGenBuffers(1, &chunk->vertices);
	glBindBuffer(GL_ARRAY_BUFFER, chunk->vertices);
	glObjectLabel(GL_BUFFER, chunk->vertices, -1, "terrain");
	glBufferData(GL_ARRAY_BUFFER, 1 << 20, NULL, GL_STATIC_DRAW);
	glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
	return glGetError() == GL_NO_ERROR;
}

static void unload_chunk(struct chunk *chunk)
{
	glDeleteVertexArrays(1, &chunk->array);
}

int main(void)
{
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	struct chunk chunk;

	if (!eglInitialize(display, NULL, NULL) ||
	    !eglBindAPI(EGL_OPENGL_API) ||
	    !eglMakeCurrent(display, NULL, NULL,
			    eglCreateContext(display, NULL, NULL, NULL))) {
		puts("no OpenGL context");
		return 1;
	}
	for (int step = 1; step <= 100; step++) {
		if (!load_chunk(&chunk)) {
			printf("out of memory at step %d\n", step);
			return 1;
		}
		unload_chunk(&chunk);
	}
	puts("walked 100 steps");
	return 0;
}
