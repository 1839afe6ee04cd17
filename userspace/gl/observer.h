/* SPDX-License-Identifier: MIT */
/*
 * The events through which the checker watches the GL layer.
 *
 * The library looks for an observer once, before the first context exists: if
 * GEMGL_OBSERVER is set, it is the path of a module that defines
 * gemgl_observer_attach(). Stores then get pages of their own, in memory that
 * mremap() with an old size of 0 can map a second time.
 *
 * Events come on the thread and the stack of the program's call. Those of one
 * share group come one at a time; those of different groups may overlap. An
 * observer must not call GL, and sets every member.
 */
#ifndef GEMGL_GL_OBSERVER_H
#define GEMGL_GL_OBSERVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A buffer object, or a name with none yet. Valid during the event. */
struct observed_buffer {
	const void *group; /* Identifies the share group until it ends. */
	const void *object; /* Outlives a deleted name; NULL before a bind. */
	uint32_t name;
	uint64_t size;
	const char *label; /* NULL without one. */
};

enum observed_event {
	OBSERVED_GENERATED, /* glGenBuffers or glCreateBuffers gave the name. */
	OBSERVED_CREATED, /* A generated name got its object. */
	OBSERVED_CREATED_UNGENERATED, /* A name that was not in use got one. */
	OBSERVED_BIND_REFUSED, /* A core context was given such a name. */
	OBSERVED_RESIZED, /* The object has a new store, or lost its store. */
	OBSERVED_LABELLED,
	OBSERVED_DELETED, /* The name is free. The object may still be held. */
	OBSERVED_DESTROYED, /* The object is gone. */
};

struct observer {
	void (*buffer)(enum observed_event event,
		       const struct observed_buffer *buffer);
	/*
	 * glDeleteBuffers was given a name that is not in use. @live_as lists
	 * what else has that name ("vertex array", "texture"), up to a NULL.
	 */
	void (*stray_delete)(const void *group, uint32_t name,
			     const char *const *live_as);
	/* A store is about to be allocated. False makes that fail. */
	bool (*may_allocate)(const struct observed_buffer *buffer,
			     uint64_t size);
	/*
	 * The program maps a range of the page-aligned @store. The result is
	 * what it gets, and stands for @store + @offset. The bytes from the
	 * end of the store to the end of its page are the observer's, unless
	 * the store is @shared with others by export or import.
	 */
	void *(*map)(const struct observed_buffer *buffer, void *store,
		     uint64_t offset, uint64_t length, bool shared);
	/* The result of map() is no longer valid, because of @command. */
	void (*unmap)(const struct observed_buffer *buffer, void *pointer,
		      const char *command);
	/*
	 * One for each holder ("vertex array 3") of a deleted buffer: just
	 * before a group's last context goes, and during report_held().
	 */
	void (*held)(const struct observed_buffer *buffer, const char *holder);
	/* The last context is going. Only unmap and DESTROYED follow. */
	void (*group_ending)(const void *group);
	/* A buffer command reached the library with no current context. */
	void (*no_context)(const char *command);
};

/* What the library offers an observer, outside of events. */
struct observer_services {
	/* Sends held() for every share group. Safe at exit. */
	void (*report_held)(void);
	bool (*has_context)(void);
};

const struct observer *
gemgl_observer_attach(const struct observer_services *services);

#endif
