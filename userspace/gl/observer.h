/* SPDX-License-Identifier: MIT */
/*
 * The events through which the checker learns what the GL layer does.
 *
 * The library looks for an observer once, before the first context exists: if
 * GEMGL_OBSERVER is set, it is the path of a module that defines
 * gemgl_observer_attach(). Stores then get pages of their own, in memory that
 * mremap() with an old size of 0 can map a second time.
 *
 * Events come for buffers, and for the kinds that GEMGL_OBJECTS names, on the
 * thread and the stack of the program's call. Those of one object come one at a
 * time; others may overlap. An observer must not call GL. It sets every member
 * up to frame() but refused(). The others are optional.
 */
#ifndef GEMGL_GL_OBSERVER_H
#define GEMGL_GL_OBSERVER_H

#include <stddef.h>

#include "util/fill.h"
#include "util/kinds.h"
#include "util/shape.h"

/* An object, or a name with none yet. Valid during the event. */
struct observed {
	enum kind kind;
	uint64_t name;
	/*
	 * The share group, context or display whose name it is, and that it goes
	 * with. Each identifies its owner until scope_ending().
	 */
	const void *scope;
	const void *group; /* The share group, also of a context; or NULL. */
	/* Outlives a deleted name; NULL before a bind. A context's is its scope. */
	const void *object;
	uint64_t size; /* Of its store. */
	const void *store; /* Equal where objects share one; may be NULL. */
	const char *label; /* NULL without one. */
	/* Only with OBSERVED_RESIZED and the events that create; may be NULL. */
	const struct shape *shape;
};

enum observed_event {
	OBSERVED_GENERATED, /* GL, EGL or GLX gave out the name. */
	OBSERVED_CREATED, /* A generated name got its object. */
	OBSERVED_CREATED_UNGENERATED, /* A name that was not in use got one. */
	OBSERVED_BIND_REFUSED, /* Such a name was to be bound or used, in vain. */
	OBSERVED_RESIZED, /* The object has a new store, or lost its store. */
	OBSERVED_LABELLED,
	OBSERVED_DELETED, /* The name is free. The object may still be held. */
	OBSERVED_DESTROYED, /* The object is gone. */
	/*
	 * A framebuffer is about to be deleted from a context that only shares
	 * with its own. Mesa does that, and most drivers do not.
	 */
	OBSERVED_DELETING_FOREIGN,
	/* Such a context uses it, and it is about to become the share group's. */
	OBSERVED_USING_FOREIGN,
	/*
	 * A command is given a name that is not in use here. Any CREATED_UNGENERATED
	 * or BIND_REFUSED comes after this.
	 */
	OBSERVED_NAME_UNKNOWN,
};

/* An error of GL or EGL, ours or Mesa's. */
struct observed_error {
	uint32_t code;
	const char *name; /* Of the code. */
	bool is_egl;
	bool is_shortage; /* GL_OUT_OF_MEMORY or EGL_BAD_ALLOC. */
	const char *command; /* May be NULL for GL: wrap() knows it better. */
	const char *cause; /* May be empty, or start with a command's name. */
	/* Code in the library of Mesa's that is on the stack, or NULL. */
	const void *reporter;
};

struct gemgl_span_verdict;
struct operation;
struct output;
struct sync_event;

struct observer {
	void (*object)(enum observed_event event,
		       const struct observed *object);
	/*
	 * A delete was given a name that is not in use. @live_as is the set of
	 * other kinds that have that name here.
	 */
	void (*stray_delete)(const struct observed *name, uint32_t live_as);
	/* A store is about to be allocated, or mapped. False makes that fail. */
	bool (*may_allocate)(const struct observed *object, uint64_t size);
	bool (*may_map)(const struct observed *buffer, uint64_t length);
	/* An allocation did not fit in VRAM. This member may be NULL. */
	void (*refused)(const struct observed *object, uint64_t size);
	/*
	 * The program maps a range of the page-aligned @store. The result is
	 * what it gets, and stands for @store + @offset. The bytes from the
	 * end of the store to the end of its page are the observer's, and so is
	 * the next page if it is @padded; unless the store is @shared with
	 * others by export or import.
	 */
	void *(*map)(const struct observed *buffer, void *store,
		     uint64_t offset, uint64_t length, bool shared,
		     bool padded);
	/* The result of map() is no longer valid, because of @command. */
	void (*unmap)(const struct observed *buffer, void *pointer,
		      const char *command);
	/*
	 * One for each holder of a deleted object: before a scope ends, and
	 * during report_held(). @text says which ("vertex array 3"), and
	 * @holder is its `object`, or NULL for a binding or a kind with no events.
	 * A program that stays in use where it was deleted has no holder: that
	 * is no mistake.
	 */
	void (*held)(const struct observed *object, const char *text,
		     const void *holder);
	/*
	 * What is left in the scope was never deleted, or is held. Only unmap
	 * and DESTROYED follow for it. A share group's last context ends just
	 * before the group, and held() comes before both.
	 */
	void (*scope_ending)(const void *scope);
	/* A buffer command reached the library with no current context. */
	void (*no_context)(const char *command);
	/* The program has swapped the buffers of this surface. */
	void (*frame)(uint64_t surface);
	/*
	 * A draw, dispatch or transfer is about to run: see gl/operation.h. Mesa
	 * may still refuse it. The commands on a buffer's contents are gemgl's
	 * own, and send this once they are known to be valid; glBufferData()
	 * sends it after OBSERVED_RESIZED. While this is NULL, nothing is described.
	 */
	void (*operation)(const struct operation *operation);
	/* See gl/sync_event.h. These two are used only if operation() is set. */
	void (*sync)(const struct sync_event *event);
	/* Is an event of this enum sync_type worth its cost, in @context now? */
	bool (*wants)(unsigned int type, const void *context);

	/* Gives the function that the program calls in place of @function. */
	void *(*wrap)(const char *command, void *function);
	/* Calls @run, which calls the program's debug callback. */
	void (*call_back)(void (*run)(const void *data), const void *data);
	/* This thread has another context, or none if @context is NULL. */
	void (*made_current)(const void *context, bool no_error);
	/*
	 * It comes before the program's callback, whatever the filters say. The
	 * next must be set with it: eglGetError() has given the last of EGL's.
	 */
	void (*error)(const struct observed_error *error);
	void (*egl_error_fetched)(uint32_t code);
	/*
	 * @command leaves some of the object undefined, and the library fills that
	 * as this says, whatever GEMGL_POISON is. It may be NULL.
	 */
	enum fill (*choose_fill)(const struct observed *object,
				 const char *command);
	/* See gl/output.h. It is used only with operation() and choose_fill(). */
	void (*output)(const struct output *output);

	/* The functions of <gemgl.h> on spans. Set all of them or none. */
	uint64_t (*span_begin)(const char *name, unsigned int flags);
	int (*span_judge)(uint64_t span, struct gemgl_span_verdict *verdict);
	int (*span_end)(uint64_t span);

	/*
	 * Set both or neither. They come for the 2D textures that a share group has
	 * as its last context is destroyed, and during take_thumbnails().
	 */
	bool (*wants_thumbnail)(const struct observed *texture);
	void (*thumbnail)(const struct observed *texture,
			  const struct thumbnail *thumbnail);
};

/* What the library offers an observer. */
struct observer_services {
	/* Sends held() for every share group. Safe at exit, not in an event. */
	void (*report_held)(void);
	/* The scope that is this thread's current context, or NULL. */
	const void *(*current_context)(void);
	/*
	 * That context's last draw, dispatch or pixel transfer, or NULL. It is for
	 * a crash: its pointers are good only if its command is still running.
	 */
	const struct operation *(*last_operation)(void);
	/*
	 * For the exit, before any exit handler has taken Mesa apart. No thumbnail
	 * is taken after it.
	 */
	void (*take_thumbnails)(void);
};

const struct observer *
gemgl_observer_attach(const struct observer_services *services);

#endif
