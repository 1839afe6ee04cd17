/* SPDX-License-Identifier: MIT */
/* Makes what MESA_DEBUG prints show the program's errors, and only those. */
#ifndef GEMGL_GL_CORE_ERROR_LOG_H
#define GEMGL_GL_CORE_ERROR_LOG_H

/* Before anything else is tried in a new context, which is current and muted. */
void error_log_start(void);

#endif
