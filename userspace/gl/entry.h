/* SPDX-License-Identifier: MIT */
/* What the generated entry points are written against. */
#ifndef GEMGL_GL_ENTRY_H
#define GEMGL_GL_ENTRY_H

#include "gl/allocate.h"
#include "gl/bind.h"
#include "gl/client_attrib.h"
#include "gl/command.h"
#include "gl/data.h"
#include "gl/delete.h"
#include "gl/feedback.h"
#include "gl/forward.h"
#include "gl/indexed.h"
#include "gl/label.h"
#include "gl/lists.h"
#include "gl/map.h"
#include "gl/names.h"
#include "gl/parameter.h"
#include "gl/query.h"
#include "gl/render.h"
#include "gl/strings.h"
#include "gl/texture.h"
#include "gl/vertex_array.h"

struct entry_point {
	const char *name;
	void *address;
};

/* Sorted by name. */
extern const struct entry_point entry_points[];
extern const size_t entry_point_count;

#endif
