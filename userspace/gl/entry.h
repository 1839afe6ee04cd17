/* SPDX-License-Identifier: MIT */
/* What the generated entry points are written against. */
#ifndef GEMGL_GL_ENTRY_H
#define GEMGL_GL_ENTRY_H

#include "gl/attach.h"
#include "gl/buffers/access.h"
#include "gl/buffers/allocate.h"
#include "gl/buffers/bind.h"
#include "gl/buffers/data.h"
#include "gl/buffers/label.h"
#include "gl/buffers/map.h"
#include "gl/buffers/names.h"
#include "gl/buffers/parameter.h"
#include "gl/core/command.h"
#include "gl/draw/render.h"
#include "gl/holders/client_attrib.h"
#include "gl/holders/delete.h"
#include "gl/holders/feedback.h"
#include "gl/holders/forward.h"
#include "gl/holders/indexed.h"
#include "gl/holders/texture.h"
#include "gl/holders/vertex_array.h"
#include "gl/lists/begin_end.h"
#include "gl/lists/call.h"
#include "gl/lists/compile.h"
#include "gl/query.h"
#include "gl/strings.h"

/* The current context, with its group locked, or NULL to do nothing. */
static inline struct context *entry_begin(const char *command)
{
	struct context *ctx = current_context;

	if (unlikely(!ctx)) {
		observe_no_context(command);
		return NULL;
	}
	if (context_inside_begin(ctx, command))
		return NULL;
	context_lock(ctx, command);
	return ctx;
}

struct entry_point {
	const char *name;
	void *address;
};

/* Sorted by name. */
extern const struct entry_point entry_points[];
extern const size_t entry_point_count;
/* The same. Each address is of the pointer that an exported command jumps by. */
extern const struct entry_point export_routes[];
extern const size_t export_route_count;

#endif
