/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_COMPLAIN_H
#define GEMGL_UTIL_COMPLAIN_H

#include "util/macros.h"

/* One line on stderr, for failures whose cause EGL and GLX cannot convey. */
void complain(const char *format, ...) PRINTF(1);

#endif
