/* SPDX-License-Identifier: MIT */
/* The words for what an object is. None of them comes from the program. */
#ifndef GEMGL_CLI_REPORT_SHAPES_H
#define GEMGL_CLI_REPORT_SHAPES_H

#include "cli/data/finding.h"

/* "GL_RGBA8", or the number if it has no name here. The caller frees it. */
char *shapes_enum_name(unsigned int value);
/* "GL_MAP_READ_BIT" for one bit of glBufferStorage()'s flags, or NULL. */
const char *shapes_flag_name(unsigned int bit);

/* "2048x2048 RGBA8 (2D, 12 levels)". The caller frees it. */
char *shapes_describe(const struct shape *shape);
/*
 * The same for a finding's objects, with the frames in which they were made. The
 * caller frees it. NULL if nothing is known.
 */
char *shapes_describe_objects(const struct finding *finding);

#endif
