/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_KSELFTEST_FIXTURE_H
#define GEMGL_KSELFTEST_FIXTURE_H

#include <kselftest_harness.h>

#include "helpers.h"

/* An emulated debug kernel on a busy machine is very slow. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 300

/*
 * Two clients on @node. A case need not tidy up: its process ends, and then all
 * VRAM has to be free.
 */
#define TWO_CLIENTS(name, node)                            \
	FIXTURE(name)                                      \
	{                                                  \
		int fd;                                    \
		int other;                                 \
	};                                                 \
	FIXTURE_SETUP(name)                                \
	{                                                  \
		self->fd = open_node("gemgl", node);       \
		self->other = open_node("gemgl", node);    \
	}                                                  \
	FIXTURE_TEARDOWN_PARENT(name)                      \
	{                                                  \
		EXPECT_TRUE(EVENTUALLY(vram_used() == 0)); \
	}

/* The query and fdinfo must agree on a client's handles and bytes. */
#define EXPECT_HOLDS(fd, handles, bytes)                         \
	do {                                                     \
		EXPECT_EQ(handles, query(fd).client_handles);    \
		EXPECT_EQ(bytes, query(fd).client_bytes);        \
		EXPECT_EQ(handles, fdinfo(fd, "gemgl-handles")); \
		EXPECT_EQ(bytes, fdinfo(fd, "gemgl-bytes"));     \
	} while (0)

#endif
