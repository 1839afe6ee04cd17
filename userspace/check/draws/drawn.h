/* SPDX-License-Identifier: MIT */
/* The texels that each context has drawn to since its last texture barrier. */
#ifndef GEMGL_CHECK_DRAWS_DRAWN_H
#define GEMGL_CHECK_DRAWS_DRAWN_H

#include "check/contents/texels.h"

/*
 * A draw is taken to cover its viewport. But those that sample what they write may
 * be sharing it out between them, so each has a @shape, and counts only against a
 * draw of the same shape or of none, which is 0.
 *
 * It errs towards no: old images and scattered boxes are forgotten.
 */
bool drawn_covers(const void *context, const struct texels *texels,
		  uint64_t shape);
void drawn_note_operation(const struct operation *operation, uint64_t shape);

#endif
