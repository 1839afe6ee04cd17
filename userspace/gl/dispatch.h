/* SPDX-License-Identifier: MIT */
/* Which function a program's call of a GL command goes to. */
#ifndef GEMGL_GL_DISPATCH_H
#define GEMGL_GL_DISPATCH_H

/* Our version of a GL command, or NULL where Mesa's serves as it is. */
void *entry_point_find(const char *name);

#endif
