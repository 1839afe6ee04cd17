/* SPDX-License-Identifier: MIT */
/*
 * Sends the events of gl/sync_event.h that are not about a map. The caller holds
 * no lock, and @command is a string that lasts.
 */
#ifndef GEMGL_GL_OBJECTS_ORDERING_H
#define GEMGL_GL_OBJECTS_ORDERING_H

#include "gl/core/state.h"
#include "gl/sync_event.h"

/* For the current context, if any. These do nothing without an observer. */
void ordering_tell(const char *command, enum sync_type type);
void ordering_tell_about(const char *command, enum sync_type type,
			 enum kind kind, uintptr_t name);
void ordering_client_wait(const char *command, enum kind kind, uintptr_t name,
			  bool flushes, bool blocks, bool signalled);
void ordering_sync_file(const char *command, enum sync_type type,
			uintptr_t egl_sync, uint64_t file_id);

/* These come after the GL command of their name, and take its parameters. */
void ordering_barrier(const char *command, GLbitfield barriers);
void ordering_barrier_by_region(const char *command, GLbitfield barriers);
void ordering_fence(const char *command, enum sync_type type, GLsync sync);
void ordering_client_wait_sync(const char *command, GLsync sync,
			       GLbitfield flags, GLuint64 timeout,
			       GLenum result);
void ordering_get_sync(const char *command, GLsync sync, GLenum pname,
		       GLsizei count, const GLint *values);
void ordering_get_query(struct context *ctx, const char *command, GLuint query,
			GLenum pname, const void *result);
/* This one comes first, while the query is still active. */
void ordering_end_query(struct context *ctx, const char *command, GLenum target,
			GLuint index);

/* After a command that binds or attaches the objects of these @names. */
void ordering_bound(struct context *ctx, const char *command, enum kind kind,
		    GLsizei count, const GLuint *names);
void ordering_bound_one(struct context *ctx, const char *command,
			enum kind kind, GLuint name);
/* After one that attaches the buffer on GL_ARRAY_BUFFER. */
void ordering_pointer_set(struct context *ctx, const char *command);

#endif
