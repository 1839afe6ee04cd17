// SPDX-License-Identifier: MIT
/* The example of snapshots.md. It opens and closes a document for each line that it reads. */
#include <stdio.h>

#include "context.h"

#define GLYPHS 37

struct document {
	GLuint page, glyphs[GLYPHS];
};

static void load_glyph(GLuint *glyph)
{
	glGenBuffers(1, glyph);
	glBindBuffer(GL_ARRAY_BUFFER, *glyph);
	glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
}

static void open_document(struct document *document)
{
	glGenTextures(1, &document->page);
	glBindTexture(GL_TEXTURE_2D, document->page);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 512, 512);
	for (int i = 0; i < GLYPHS; i++)
		load_glyph(&document->glyphs[i]);
}

static void close_document(struct document *document)
{
	glDeleteTextures(1, &document->page);
}

int main(void)
{
	struct document document;
	char line[80];

	use_context();
	while (fgets(line, sizeof(line), stdin)) {
		open_document(&document);
		close_document(&document);
		puts("ok");
		fflush(stdout);
	}
	return 0;
}
