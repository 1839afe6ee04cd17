/* SPDX-License-Identifier: MIT */
/* What Mesa prints when MESA_DEBUG is set. */
#ifndef GEMGL_RENDERER_LOG_H
#define GEMGL_RENDERER_LOG_H

#include <stdio.h>

/*
 * Has each line that Mesa prints from now on go to @edit, on the thread that
 * caused it, without its newline. Mesa must not have printed an error yet. It
 * needs a current context, and leaves an error in it.
 */
void mesa_log_capture(void (*edit)(const char *line, FILE *out));

/*
 * Mesa announces each of its options that the environment sets, whenever it
 * sets a display up. Between these two it does not announce those that we set.
 */
void mesa_log_hush(void);
void mesa_log_unhush(void);

#endif
