/* SPDX-License-Identifier: MIT */
/*
 * What orders operations, or hands memory between the program and the GPU: the
 * argument of the observer's sync() event.
 *
 * Each comes after its command has acted, and before that returns; only
 * SYNC_UNMAP comes first. All pointers are valid only during the event.
 */
#ifndef GEMGL_GL_SYNC_EVENT_H
#define GEMGL_GL_SYNC_EVENT_H

#include "gl/operation.h"

enum sync_type {
	/* These have @buffer. */
	SYNC_MAP,
	SYNC_FLUSH_RANGE,
	/* Its range does not fit the map, and nothing was flushed. */
	SYNC_FLUSH_RANGE_REFUSED,
	SYNC_UNMAP, /* A new store or a delete ends a map without this. */

	SYNC_MAKE_CURRENT,
	SYNC_RELEASE, /* The context stops being current, which flushes it. */
	SYNC_FLUSH,
	SYNC_FINISH,
	SYNC_SWAP, /* @object is the surface, with only its kind and name. */
	SYNC_BARRIER, /* It has @barriers. */

	/*
	 * For these @object is a sync object of GL or EGL, or a query, with only
	 * its kind and name. The end of a query is a fence, and its result a wait.
	 */
	SYNC_FENCE,
	SYNC_CLIENT_WAIT, /* Or a question about its status. */
	SYNC_SERVER_WAIT,
	/* The program has got a sync file for an EGL sync, or made one from it. */
	SYNC_FENCE_EXPORT,
	SYNC_FENCE_IMPORT,

	/* The two that follow are sent only if the observer wants() them. */

	/*
	 * @object, which is a buffer, texture or renderbuffer, has been bound or
	 * attached, or so has something that holds it.
	 */
	SYNC_BIND,
	/* The last operation's shaders have run, and their writes can be read. */
	SYNC_OUTCOME,
};

struct sync_event {
	enum sync_type type;
	const char *command;
	/* As in struct observed. EGL can wait and swap with no context. */
	const void *context, *group;

	/*
	 * Its range is the one that is mapped or flushed, from the start of the
	 * buffer. It has the map and the contents, and no flags.
	 */
	const struct buffer_access *buffer;
	struct observed object;
	uint32_t barriers; /* GL_*_BARRIER_BIT bits. */
	/* The same for all descriptors of a sync file of ours. Otherwise 0. */
	uint64_t file_id;

	/* What a client's wait was asked to do, and what it saw. */
	bool flushes, blocks, signalled;
};

#endif
