/* SPDX-License-Identifier: MIT */
/* Growth in a few steps, such as one for each level that a game loads. */
#ifndef GEMGL_CLI_GROWTH_STAIRCASE_H
#define GEMGL_CLI_GROWTH_STAIRCASE_H

#include "cli/growth/figure.h"

bool staircase_find(const struct figures *figures, struct growth *growth);

#endif
