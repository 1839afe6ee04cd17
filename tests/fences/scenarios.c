// SPDX-License-Identifier: MIT
/* Native fences under the checker. See ./checker. */
#include <linux/sync_file.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "native.h"
#include "scenario.h"

#define SIZE 64
#define COHERENT \
	(GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT)

static uint8_t *source;

static void copy(void)
{
	glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, SIZE);
}

/* The GPU copies from @source to the buffer that this returns. */
static GLuint start_copy(void)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_COPY_READ_BUFFER, buffer);
	glBufferStorage(GL_COPY_READ_BUFFER, SIZE, NULL, COHERENT);
	source = glMapBufferRange(GL_COPY_READ_BUFFER, 0, SIZE, COHERENT);
	memset(source, 1, SIZE);
	buffer = make_buffer(SIZE);
	copy();
	return buffer;
}

static void overwrite(void)
{
	memset(source, source[0] + 1, SIZE);
}

static EGLSync flushed_fence(void)
{
	EGLSync sync = native_fence(display, NO_FD);

	glFlush();
	return sync;
}

static int descriptor(void)
{
	EGLSync sync = flushed_fence();
	int fd = native_dup(display, sync);

	REQUIRE(fd >= 0 && eglDestroySync(display, sync));
	return fd;
}

static void end_fence(EGLSync sync, bool wait)
{
	REQUIRE(!wait || eglClientWaitSync(display, sync, 0, EGL_FOREVER) ==
				 EGL_CONDITION_SATISFIED);
	REQUIRE(eglDestroySync(display, sync));
}

#define ORDERED_BY(name)                    \
	static void name##_order(bool bad); \
	SCENARIO(name)                      \
	{                                   \
		start_copy();               \
		name##_order(bad);          \
		overwrite();                \
		glFinish();                 \
	}                                   \
	static void name##_order(bool bad)

ORDERED_BY(not_awaited)
{
	end_fence(flushed_fence(), !bad);
}

ORDERED_BY(import_not_awaited)
{
	end_fence(native_fence(display, descriptor()), !bad);
}

ORDERED_BY(import_is_of_earlier_work)
{
	int fd = descriptor();

	if (bad)
		copy();
	end_fence(native_fence(display, fd), true);
}

ORDERED_BY(import_is_foreign)
{
	struct sync_merge_data merge = { .name = "other", .fd2 = descriptor() };

	REQUIRE(!ioctl(merge.fd2, SYNC_IOC_MERGE, &merge));
	copy();
	end_fence(native_fence(display, merge.fence), true);
	end_fence(flushed_fence(), !bad);
}

/* gemgl finishes at a flush once an image is shared, and GL does not. */
ORDERED_BY(flush_after_export)
{
	/* There is no such image, but the call shows the program's intent. */
	EXTENSION(PFNEGLEXPORTDMABUFIMAGEMESAPROC, eglExportDMABUFImageMESA)
	(display, NULL, NULL, NULL, NULL);
	if (bad)
		glFlush();
	else
		glFinish();
}

SCENARIO(other_context_does_not_wait)
{
	GLuint copied = start_copy();
	int fd = descriptor();
	uint8_t bytes[SIZE];
	EGLSync sync;

	make_current(make_context(context, false));
	sync = native_fence(display, fd);
	REQUIRE(bad || eglWaitSync(display, sync, 0));
	glBindBuffer(GL_ARRAY_BUFFER, copied);
	glGetBufferSubData(GL_ARRAY_BUFFER, 0, SIZE, bytes);
	end_fence(sync, false);
}

static void poll_and_close(int fd)
{
	REQUIRE(poll(&(struct pollfd){ fd, POLLIN, 0 }, 1, -1) == 1);
	close(fd);
}

ORDERED_BY(poll_is_for_earlier_work)
{
	int fd = descriptor();

	if (bad)
		copy();
	poll_and_close(fd);
}

SCENARIO(write_before_the_descriptor)
{
	start_copy();
	if (bad)
		overwrite();
	poll_and_close(descriptor());
	overwrite();
	glFinish();
}

SCENARIO(fences_leak)
{
	EGLSync own = flushed_fence();
	EGLSync imported = native_fence(display, native_dup(display, own));

	if (bad)
		return;
	end_fence(own, false);
	end_fence(imported, false);
}
