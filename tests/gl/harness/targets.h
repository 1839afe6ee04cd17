/* SPDX-License-Identifier: MIT */
/* The buffer binding points of OpenGL 4.5 and ES 3.2. */
#ifndef HARNESS_TARGETS_H
#define HARNESS_TARGETS_H

#include "context.h"

struct target {
	GLenum target;
	GLenum query;
	unsigned int apis;
	GLenum index_limit; /* The query for it; 0 without indexed bindings. */
};

#define TARGET_COUNT 15
extern const struct target targets[TARGET_COUNT];

#endif
