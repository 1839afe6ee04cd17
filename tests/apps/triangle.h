/* SPDX-License-Identifier: MIT */
/* The drawing of the programs that each load GL in a different way. */
#ifndef APPS_TRIANGLE_H
#define APPS_TRIANGLE_H

#include <stdio.h>
#include <stdlib.h>

/* The program defines GL(name) to give the entry point, and includes GL. */

static inline void require(int condition, const char *what)
{
	if (!condition) {
		fprintf(stderr, "failed: %s\n", what);
		exit(EXIT_FAILURE);
	}
}

/* Draws from two buffers. One is deleted, and one is left for the context. */
static inline void draw_frame(void)
{
	static const GLfloat corners[] = { -1, -1, 1, -1, 0, 1 };
	static const GLubyte indices[] = { 0, 1, 2 };
	GLuint names[2], pixel = 0;

	GL(glGenBuffers)(2, names);
	GL(glBindBuffer)(GL_ARRAY_BUFFER, names[0]);
	GL(glBufferData)
	(GL_ARRAY_BUFFER, sizeof(corners), corners, GL_STATIC_DRAW);
	GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, names[1]);
	GL(glBufferData)
	(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices, GL_STATIC_DRAW);
	GL(glVertexPointer)(2, GL_FLOAT, 0, NULL);
	GL(glEnableClientState)(GL_VERTEX_ARRAY);
	GL(glClear)(GL_COLOR_BUFFER_BIT);
	GL(glColor3f)(0, 1, 0);
	GL(glDrawElements)(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, NULL);
	GL(glDeleteBuffers)(1, names);
	GL(glReadPixels)(32, 32, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, &pixel);
	require(pixel == 0x00ff00, "the triangle is green");
	require(GL(glGetError)() == GL_NO_ERROR, "no GL error");
	printf("%s\n", GL(glGetString)(GL_RENDERER));
}

#endif
