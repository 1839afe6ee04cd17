/* SPDX-License-Identifier: MIT */
/*
 * The record of an object that Mesa implements: one structure for every kind but
 * buffers. gl/objects/object.h has its functions.
 */
#ifndef GEMGL_GL_CORE_RECORD_H
#define GEMGL_GL_CORE_RECORD_H

#include "renderer/mesa.h"
#include "util/kinds.h"
#include "util/list.h"
#include "util/shape.h"
#include "util/table.h"

/* A share group, a context or a display, as the owner of objects. */
struct object_scope {
	const void *id; /* What the observer knows it by. */
	struct group *group; /* NULL for a display. */
	struct table names[KIND_COUNT];
	struct list objects; /* Deleted ones too. */
};

struct object {
	enum kind kind;
	/* Its name, each binding or attachment, and a command in progress. */
	unsigned int refs;
	uintptr_t name;
	bool exists; /* It is known to be more than a generated name. */
	bool deleted;
	const void *identity; /* What the observer knows it by. */
	const void *deleted_in; /* The context, for comparing only. */
	struct object_scope *scope;
	struct table *names; /* The table that it is in, if any. */
	/* What is attached to it, by place: an attachment point or a stage. */
	struct table holds;
	uintptr_t last_place; /* Where it was last bound or attached. */
	struct image *image;
	struct shape shape; /* A texture's or a renderbuffer's. */
	GLenum target; /* A texture's, or 0 while that is not known. */
	struct buffer *buffer; /* A buffer texture's, with a reference. */
	void *details; /* Of its kind: one block from malloc(), or NULL. */
	char *label;
	struct list link; /* In its scope's @objects. */
};

#endif
