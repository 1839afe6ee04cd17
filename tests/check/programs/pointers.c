// SPDX-License-Identifier: MIT
/* Map pointers. */
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "scenario.h"

static volatile char *map(void)
{
	void *pointer = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE); /* @map */

	REQUIRE(pointer);
	return pointer;
}

static void unmap(void)
{
	REQUIRE(glUnmapBuffer(GL_ARRAY_BUFFER)); /* @unmap */
}

SCENARIO(write_after_unmap)
{
	GLuint buffer = make_buffer(10000);
	volatile char *pointer;

	set_label(buffer, "particles");
	pointer = map();
	if (!bad)
		pointer[5000] = 1;
	unmap();
	/* A later map of the same store must not revive the old pointer. */
	map();
	if (bad)
		pointer[5000] = 1; /* @late-write */
	glDeleteBuffers(1, &buffer);
}

SCENARIO(read_after_delete)
{
	GLuint buffer = make_buffer(64), next;
	volatile char *pointer = map();

	if (!bad)
		REQUIRE(pointer[3] == 0);
	glDeleteBuffers(1, &buffer); /* @delete-mapped */
	next = make_buffer(64);
	if (bad)
		REQUIRE(pointer[3] == 0); /* @late-read */
	glDeleteBuffers(1, &next);
}

/* The buffer is mapped every frame, and the mistake comes in a late one. */
SCENARIO(late_in_a_stream)
{
	GLuint buffer = make_buffer(1 << 18);

	for (int frame = 0; frame < 300; frame++) {
		volatile char *pointer = map();

		REQUIRE(!pointer[frame] &&
			(frame % 100 == 0 || pointer[frame - 1]));
		pointer[frame] = 1;
		unmap();
		if (bad && frame == 290)
			pointer[0] = 2; /* @stream-write */
		/* The next map must be of the new store, not the last one. */
		if (frame % 100 == 99)
			glBufferData(GL_ARRAY_BUFFER, 1 << 18, NULL,
				     GL_STREAM_DRAW);
	}
	glDeleteBuffers(1, &buffer);
}

SCENARIO(stream)
{
	late_in_a_stream(false);
}

/* So many maps are sampled. The argument is the mistake to make near the end. */
SCENARIO(many_maps)
{
	GLuint buffer = make_buffer(100);

	for (int i = 0; i < 3000; i++) {
		volatile char *pointer = map();

		REQUIRE(pointer[99] == (char)i);
		pointer[99]++;
		if (bad && *argument == 'o' && i == 2900)
			pointer[100] = 0;
		unmap();
		if (bad && *argument == 's' && i >= 2900)
			pointer[0] = 1; /* @sampled-write */
	}
	glDeleteBuffers(1, &buffer);
}

SCENARIO(overrun)
{
	long size = strtol(argument, NULL, 10);
	GLuint buffer = make_buffer(size);
	volatile char *pointer = map();

	for (long i = 0; i < size + bad; i++)
		pointer[i] = 0; /* @overrun */
	unmap();
	glDeleteBuffers(1, &buffer);
}

SCENARIO(overrun_never_unmapped)
{
	make_buffer(100);
	map()[100] = 1;
}

/* What a correct program sees of maps, which checking must not change. */
SCENARIO(maps_work)
{
	const GLbitfield flags = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT |
				 GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
	GLuint buffers[2];
	char *pointer, copy[8];
	void *queried;

	buffers[0] = make_buffer(8);
	glCreateBuffers(1, &buffers[1]);
	glNamedBufferStorage(buffers[1], 9001, NULL, flags);
	pointer = glMapNamedBufferRange(buffers[1], 4100, 4901, flags);
	REQUIRE(pointer && ((uintptr_t)pointer - 4100) % 64 == 0);
	glGetNamedBufferPointerv(buffers[1], GL_BUFFER_MAP_POINTER, &queried);
	REQUIRE(queried == pointer && pointer[4900] == 0);

	memcpy(pointer + 4893, "the end", 8);
	glCopyNamedBufferSubData(buffers[1], buffers[0], 8993, 0, 8);
	glGetNamedBufferSubData(buffers[0], 0, 8, copy);
	REQUIRE(!strcmp(copy, "the end"));
	glClearNamedBufferData(buffers[1], GL_R8UI, GL_RED_INTEGER,
			       GL_UNSIGNED_BYTE, "x");
	glFinish();
	REQUIRE(pointer[0] == 'x' && pointer[4900] == 'x');
	glDeleteBuffers(2, buffers);

	/* No canary may turn up in a later store. */
	buffers[0] = make_buffer(12288);
	pointer = (char *)map();
	for (int i = 0; i < 12288; i++)
		REQUIRE(!pointer[i]);
	glDeleteBuffers(1, buffers);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

static sigjmp_buf recovery;

static void recover(int number)
{
	siglongjmp(recovery, 1);
}

/* The program sets its handler "before" or "after" the checker's. */
SCENARIO(own_handler)
{
	struct sigaction action = { .sa_handler = recover }, old;
	GLuint buffer = make_buffer(64);
	volatile char *pointer;

	if (*argument != 'a')
		sigaction(SIGSEGV, &action, NULL);
	pointer = map();
	if (*argument == 'a')
		REQUIRE(signal(SIGSEGV, recover) == SIG_DFL);
	sigaction(SIGSEGV, NULL, &old);
	REQUIRE(old.sa_handler == recover && !(old.sa_flags & SA_SIGINFO));
	unmap();

	if (!sigsetjmp(recovery, 1)) {
		if (bad)
			pointer[0] = 1; /* @handled-write */
		else
			*(volatile char *)(void *)"constant" = 1;
		REQUIRE(false);
	}
	puts("recovered");
	glDeleteBuffers(1, &buffer);
}

SCENARIO(unrelated_crash)
{
	GLuint buffer = make_buffer(64);

	map();
	glDeleteBuffers(1, &buffer);
	if (bad)
		*(volatile char *)(void *)"constant" = 1;
	else
		kill(getpid(), SIGSEGV);
}
