/* SPDX-License-Identifier: MIT */
/*
 * TEST(name, flags) defines a case. It runs in a process of its own, once for
 * each API in @flags, with a context of that API current. It also fails if it
 * leaves a GL error, output on stderr, or a handle after eglTerminate().
 */
#ifndef HARNESS_TEST_H
#define HARNESS_TEST_H

#include <sys/types.h>

#include <gemgl.h>

#include "counts.h"
#include "paint.h"

/* These go on from enum context_flags. A case with no API gets no context. */
enum test_flags {
	KERNEL_ONLY = 1 << 8,
	EMBEDDED_ONLY = 1 << 9,
	WITHOUT_MODULE = 1 << 10,
	WITH_X11 = 1 << 11,
	WITH_UDMABUF = 1 << 12,
	WITH_VGEM = 1 << 13,
	WITH_ES_1 = 1 << 20,
};

struct test {
	const char *name;
	const char *file;
	void (*run)(void);
	unsigned int flags;
	const char *vram; /* GEMGL_VRAM */
	const char *objects; /* GEMGL_OBJECTS */
	const char *names; /* GEMGL_NAMES, unless it is to be inherited. */
	struct test *next;
};

void test_register(struct test *test);

#define TEST(case_name, ...)                                                \
	static void case_name(void);                                        \
	__attribute__((constructor)) static void register_##case_name(void) \
	{                                                                   \
		static struct test test = { .name = #case_name,             \
					    .file = __FILE__,               \
					    .run = case_name,               \
					    .flags = __VA_ARGS__ };         \
		test_register(&test);                                       \
	}                                                                   \
	static void case_name(void)

/* What the case has written to stderr since the last call. */
const char *take_stderr(void);
/* Waits for a child, which must exit with status 0. */
void check_child(pid_t child);

#endif
