// SPDX-License-Identifier: MIT
#include "cases.h"

#include <string.h>

#define MAX_CASES 128

void *context;

static struct {
	const char *name;
	void (*run)(void);
} cases[MAX_CASES];
static size_t case_count;

void case_add(const char *name, void (*run)(void))
{
	REQUIRE(case_count < MAX_CASES);
	cases[case_count].name = name;
	cases[case_count++].run = run;
}

GLuint bound_buffer(GLenum target, GLsizeiptr size)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(target, buffer);
	glBufferData(target, size, NULL, GL_STATIC_DRAW);
	return buffer;
}

GLuint bound_texture(void)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	return texture;
}

void bind_target(void)
{
	GLuint framebuffer, texture = bound_texture();

	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 8, 8);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
}

static void run(const char *name)
{
	size_t i = 0;

	while (i < case_count && strcmp(cases[i].name, name) != 0)
		i++;
	REQUIRE(i < case_count);
	context = platform_context(NULL);
	platform_make_current(context);
	cases[i].run();
	platform_make_current(NULL);
	platform_destroy_context(context);
}

int main(int argc, char **argv)
{
	REQUIRE(argc == 3);
	platform_open(argv[1]);
	for (char *name, *rest = argv[2]; (name = strsep(&rest, ","));)
		run(name);
	return 0;
}
