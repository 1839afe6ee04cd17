/* SPDX-License-Identifier: MIT */
/* Records what the program presents and reads back. It needs the ledger's lock. */
#ifndef GEMGL_CHECK_POISON_OUTPUTS_H
#define GEMGL_CHECK_POISON_OUTPUTS_H

#include "gl/output.h"

void outputs_add(const struct output *output);

#endif
