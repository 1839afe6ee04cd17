/* SPDX-License-Identifier: MIT */
/* The texels that each context has drawn to since its last texture barrier. */
#ifndef GEMGL_CHECK_DRAWS_DRAWN_H
#define GEMGL_CHECK_DRAWS_DRAWN_H

#include "check/contents/texels.h"

/* Errs towards no: old images and scattered boxes are forgotten. */
bool drawn_covers(const void *context, const struct texels *texels);
void drawn_note_operation(const struct operation *operation);

#endif
