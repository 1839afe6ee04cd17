// SPDX-License-Identifier: MIT
/* Preloaded into glxgears, this presses Escape after some frames. */
#include <GL/glx.h>
#include <X11/keysym.h>
#include <dlfcn.h>

void glXSwapBuffers(Display *display, GLXDrawable window)
{
	void (*swap)(Display *, GLXDrawable) = dlsym(RTLD_NEXT, __func__);
	XEvent key = { .xkey = {
			       .type = KeyPress,
			       .display = display,
			       .window = window,
			       .keycode = XKeysymToKeycode(display, XK_Escape),
		       } };
	static int frames;

	swap(display, window);
	if (++frames == 30)
		XPutBackEvent(display, &key);
}
