/* SPDX-License-Identifier: MIT */
/* Signs that a rise from bucket @start to @top has a limit after all. */
#ifndef GEMGL_CLI_GROWTH_BOUNDED_H
#define GEMGL_CLI_GROWTH_BOUNDED_H

#include "cli/growth/figure.h"

/* @figure is the one of @figures that rose. */
bool bounded_is_likely(const struct figures *figures,
		       const struct figure *figure, int start, int top);
/* Weaker signs. Warnings mind them, since they look at many more series. */
bool bounded_is_possible(const struct figure *figure, int start, int top);

#endif
