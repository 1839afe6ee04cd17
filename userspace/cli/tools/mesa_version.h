/* SPDX-License-Identifier: MIT */
/* Which Mesa draws for gemgl here. */
#ifndef GEMGL_CLI_TOOLS_MESA_VERSION_H
#define GEMGL_CLI_TOOLS_MESA_VERSION_H

/*
 * One line with Mesa's version, its OpenGL version and whether gemgl was tested
 * with it, or NULL if no context can be made. The caller frees it.
 */
char *mesa_version_describe(void);

#endif
