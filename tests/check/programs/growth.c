// SPDX-License-Identifier: MIT
/* Programs that grow, and some that only look as if they did. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "scenario.h"

#define FRAMES 200

static void end_frame(void)
{
	REQUIRE(eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW)));
}

/* How many batches the argument's shape has in a frame. */
static int wanted(int frame)
{
	if (!strcmp(argument, "ring"))
		return frame < 8 ? frame : 8;
	if (!strcmp(argument, "loading"))
		return FRAMES;
	if (!strcmp(argument, "cache"))
		return frame < FRAMES / 2 ? frame : FRAMES / 2;
	if (!strcmp(argument, "sawtooth"))
		return frame % 70;
	return frame;
}

/* All are deleted in the end. */
SCENARIO(batches)
{
	GLuint batches[FRAMES];
	int count = 0;

	make_current_with_pbuffer();
	for (int frame = 1; frame <= FRAMES; frame++) {
		while (count > wanted(frame))
			glDeleteBuffers(1, &batches[--count]);
		while (count < wanted(frame))
			batches[count++] = make_buffer(4096); /* @batch */
		end_frame();
	}
	glDeleteBuffers(count, batches);
}

SCENARIO(swelling)
{
	GLuint buffer = make_buffer(0); /* @swelling */

	make_current_with_pbuffer();
	for (int frame = 1; frame <= FRAMES; frame++) {
		glBufferData(GL_ARRAY_BUFFER, bad ? 100 * frame : 100, NULL,
			     GL_STREAM_DRAW);
		end_frame();
	}
	glDeleteBuffers(1, &buffer);
}

#define ELSEWHERE(size)                                              \
	do {                                                         \
		GLuint name;                                         \
                                                                     \
		glCreateBuffers(1, &name);                           \
		glNamedBufferData(name, size, NULL, GL_STATIC_DRAW); \
	} while (0)

static void load_assets(void)
{
	ELSEWHERE(1 << 20); /* @largest-asset */
	ELSEWHERE(2);
	ELSEWHERE(3);
	ELSEWHERE(4);
	ELSEWHERE(5);
	ELSEWHERE(6);
	ELSEWHERE(7);
	ELSEWHERE(8);
	for (int i = 0; i < 300; i++)
		make_buffer(10);
}

/* Leaves its assets to the exit. The bad one also leaks in each frame. */
SCENARIO(game)
{
	load_assets();
	make_current_with_pbuffer();
	for (int frame = 0; frame < FRAMES; frame++) {
		GLuint buffer = make_buffer(64); /* @per-frame */

		if (!bad)
			glDeleteBuffers(1, &buffer);
		end_frame();
	}
	if (*argument == 'm')
		glDeleteBuffers(1, &(GLuint){ 12345 });
}

/* Runs for ever, and never swaps. */
SCENARIO(server)
{
	if (*argument == 's')
		signal(SIGTERM, SIG_IGN);
	make_buffer(64);
	for (;;) {
		GLuint buffer = make_buffer(64); /* @request */

		if (!bad)
			glDeleteBuffers(1, &buffer);
		usleep(2000);
	}
}
