/* SPDX-License-Identifier: MIT */
/* What the messages of the checks call the parts of an operation. */
#ifndef GEMGL_CHECK_DRAWS_PHRASES_H
#define GEMGL_CHECK_DRAWS_PHRASES_H

#include "gl/operation.h"
#include "util/macros.h"

/* Returned by value, so that several can be the arguments of one message. */
struct phrase {
	char text[160];
};

PRINTF(1) struct phrase phrase(const char *format, ...);
/* Such as "attribute 1 (`color`)". Each is a noun in the singular. */
struct phrase phrase_for_access(const struct buffer_access *access);
/* Such as "sampler `scene` on unit 0" or "the depth attachment". */
struct phrase phrase_for_image_access(const struct image_access *access);

#endif
