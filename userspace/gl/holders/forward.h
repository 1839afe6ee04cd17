/* SPDX-License-Identifier: MIT */
/*
 * Commands that attach a buffer to something of Mesa's. Mesa checks them, with
 * the twin in place of the name, and we record the holder if it agrees.
 */
#ifndef GEMGL_GL_HOLDERS_FORWARD_H
#define GEMGL_GL_HOLDERS_FORWARD_H

#include "gl/buffers/buffer.h"

/* Which names without an object a command gives one to. */
enum naming {
	NAMING_EXISTING, /* None. */
	NAMING_GENERATED, /* Generated ones. */
	NAMING_BINDABLE, /* Those that glBindBuffer() takes. */
	NAMING_BINDABLE_ALWAYS, /* The same, even if the command then fails. */
};

struct forward {
	struct buffer *buffer; /* NULL for name 0. */
	bool draft;
};

/* Replaces *@name by what Mesa must be given. False to do nothing. */
bool forward_begin(struct context *ctx, struct forward *forward, GLuint *name,
		   enum naming naming, enum twin_purpose purpose);
/* After Mesa's command. Returns whether that succeeded. */
bool forward_end(struct context *ctx, struct forward *forward);

/* More than any multi-bind command accepts. */
#define MULTI_BIND_MAX 256

/*
 * The same for a multi-bind command, whose result is then read back from Mesa.
 * *@names is replaced by @twins, unless Mesa will not read it.
 */
bool forward_many(struct context *ctx, GLsizei count, const GLuint **names,
		  GLuint twins[MULTI_BIND_MAX], enum twin_purpose purpose);

#endif
