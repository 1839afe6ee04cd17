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

/* Its size is on its way up when the run ends. The argument scales it. */
SCENARIO(animation)
{
	GLuint buffer = make_buffer(0);
	long scale = strtol(argument, NULL, 10);

	make_current_with_pbuffer();
	for (long frame = 0; frame < FRAMES; frame++) {
		long eased = frame * frame * (3L * FRAMES - 2 * frame) /
			     (10L * FRAMES * FRAMES);

		glBufferData(GL_ARRAY_BUFFER, 1000 + scale * eased, NULL,
			     GL_STREAM_DRAW);
		end_frame();
	}
	glDeleteBuffers(1, &buffer);
}

/* Never swaps, and takes a second if it is "slow". The bad one deletes nothing. */
SCENARIO(load)
{
	GLuint buffers[250];

	for (int i = 0; i < 250; i++) {
		if (*argument == 's')
			usleep(4000);
		buffers[i] = make_buffer(4096);
	}
	if (!bad)
		glDeleteBuffers(250, buffers);
}

/* A helper process starts slowly, and its parent kills it when that is done. */
SCENARIO(killed_helper)
{
	long count = strtol(argument, NULL, 10);

	for (int i = 0; i < count; i++) {
		usleep(1500000 / count);
		make_buffer(64);
	}
	raise(SIGKILL);
}

/* Each bit of @path chooses one of two calls, so each path is a stack. */
// NOLINTNEXTLINE(misc-no-recursion)
static GLuint descend(unsigned int path, int depth)
{
	if (!depth)
		return make_buffer(64); /* @leaf */
	if (path & 1)
		return descend(path >> 1, depth - 1);
	return descend(path >> 1, depth - 1);
}

/* The good one keeps the last 20, or what it made "at-once" before any frame. */
SCENARIO(tree)
{
	bool at_once = *argument == 'a', swaps = *argument != 'n';
	GLuint recent[20] = {};

	make_current_with_pbuffer();
	for (int i = 0; at_once && i < FRAMES; i++)
		descend(i, 10);
	for (int frame = 0; frame < FRAMES; frame++) {
		if (!bad)
			glDeleteBuffers(1, &recent[frame % 20]);
		recent[frame % 20] = descend(frame * 37, 10);
		if (swaps)
			end_frame();
		else if (strstr(argument, "slowly"))
			usleep(1200000 / FRAMES);
	}
	glDeleteBuffers(20, recent);
}

/* Each level is larger than the last. The bad one forgets a buffer in each. */
SCENARIO(levels)
{
	GLuint buffers[50];

	make_current_with_pbuffer();
	for (int level = 1; level <= 5; level++) {
		GLuint map = make_buffer(1024); /* @level-map */

		for (int i = 0; i < 10 * level; i++)
			buffers[i] = make_buffer(1024);
		for (int frame = 0; frame < 40; frame++)
			end_frame();
		glDeleteBuffers(10 * level, buffers);
		if (!bad)
			glDeleteBuffers(1, &map);
	}
}

#define IN_TURN(condition)             \
	do {                           \
		if (condition)         \
			ELSEWHERE(64); \
	} while (0)

/* Twelve lines take turns, and none makes enough to count alone. */
SCENARIO(lines)
{
	make_current_with_pbuffer();
	for (int frame = 0; frame < 36; frame++) {
		int line = 0;

		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		IN_TURN(frame / 3 == line++);
		end_frame();
	}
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
