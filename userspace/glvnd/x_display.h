/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_GLVND_X_DISPLAY_H
#define GEMGL_GLVND_X_DISPLAY_H

#include <X11/Xlib.h>
#include <stdbool.h>

/* Has XCloseDisplay() end the display's GLX contexts. False without memory. */
bool display_hook_close(Display *display);

/* Calls the program's X error handler, as if the server refused a GLX request. */
void display_raise_bad_alloc(Display *display, int request);

#endif
