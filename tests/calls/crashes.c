// SPDX-License-Identifier: MIT
/* Crashes inside GL commands, and next to them. */
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cases.h"

static void *forbidden(void)
{
	return mmap(NULL, 1 << 16, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1,
		    0);
}

CASE(crash_in_upload)
{
	bound_texture();
	glPixelStorei(GL_UNPACK_ROW_LENGTH, 7);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 5, 3, 0, GL_RGB,
		     GL_UNSIGNED_BYTE, forbidden());
}

CASE(crash_in_read_back)
{
	bind_target();
	glPixelStorei(GL_PACK_ALIGNMENT, 8);
	glReadPixels(0, 0, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, forbidden());
}

/* The transfer before it is no part of the crash. */
CASE(crash_in_ours)
{
	bound_texture();
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, "rgba");
	glGenBuffers(1, forbidden());
}

/* It is generated code that fetches the vertices. */
CASE(crash_in_shader)
{
	bind_target();
	glEnableClientState(GL_VERTEX_ARRAY);
	glVertexPointer(4, GL_FLOAT, 0, forbidden());
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void leave(int number)
{
	_exit(70);
}

static void give_up(int number)
{
	abort();
}

CASE(crash_then_exit)
{
	signal(SIGSEGV, leave);
	glGetIntegerv(GL_VIEWPORT, forbidden());
}

CASE(crash_then_abort)
{
	signal(SIGSEGV, give_up);
	glGetIntegerv(GL_VIEWPORT, forbidden());
}

CASE(crash_after_command)
{
	glFlush();
	*(volatile char *)forbidden() = 1;
}

static sigjmp_buf recovery;

static void recover(int number)
{
	siglongjmp(recovery, 1);
}

CASE(crash_after_recovery)
{
	signal(SIGSEGV, recover);
	if (!sigsetjmp(recovery, 1))
		glGetIntegerv(GL_VIEWPORT, forbidden());
	signal(SIGSEGV, SIG_DFL);
	*(volatile char *)forbidden() = 1;
}
