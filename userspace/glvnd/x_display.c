// SPDX-License-Identifier: MIT
#include "glvnd/x_display.h"

#include <X11/Xlibint.h>
#include <dlfcn.h>

#include "renderer/pinner.h"
#include "util/list.h"
#include "util/lock.h"
#include "glvnd/contexts.h"

struct hooked_display {
	Display *display;
	struct list link;
};

static struct lock hooked_lock; /* Guards @hooked_displays. */
static struct list hooked_displays = LIST_INIT(hooked_displays);

static struct hooked_display *find(const Display *display)
{
	struct hooked_display *hooked;

	list_for_each_entry(hooked, &hooked_displays, link)
		if (hooked->display == display)
			return hooked;
	return NULL;
}

/* Xlib runs the newest hook first, so Mesa still has its contexts here. */
static int on_close(Display *display, XExtCodes *codes)
{
	struct hooked_display *hooked;

	pairings_will_lose_display(display);
	if (pairing_is_current_on(display)) {
		pairing_will_switch(NULL);
		pairing_switch(NULL);
	}
	pinners_leave_display(display);
	pairings_remove_display(display);

	lock_acquire(&hooked_lock);
	hooked = find(display);
	if (hooked)
		list_remove(&hooked->link);
	lock_release(&hooked_lock);
	free(hooked);
	return 0;
}

/* libX11 is loaded by now. An EGL program should not have to load it. */
static void *find_in_xlib(const char *name)
{
	void *x11 = dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD);
	void *function = x11 ? dlsym(x11, name) : NULL;

	if (x11)
		dlclose(x11);
	return function;
}

#define XLIB(name) ((__typeof__(name) *)find_in_xlib(#name))

static bool add_close_hook(Display *display)
{
	__typeof__(XAddExtension) *add_extension = XLIB(XAddExtension);
	XExtCodes *codes = add_extension ? add_extension(display) : NULL;

	if (codes)
		XLIB(XESetCloseDisplay)(display, codes->extension, on_close);
	return codes;
}

void display_raise_bad_alloc(Display *display, int request)
{
	__typeof__(XQueryExtension) *query_extension = XLIB(XQueryExtension);
	xError error = { .type = X_Error,
			 .errorCode = BadAlloc,
			 .minorCode = request };
	int major, unused;

	if (!query_extension ||
	    !query_extension(display, "GLX", &major, &unused, &unused))
		return;
	error.majorCode = major;
	LockDisplay(display);
	error.sequenceNumber = display->request;
	XLIB(_XError)(display, &error);
	UnlockDisplay(display);
}

bool display_hook_close(Display *display)
{
	struct hooked_display *hooked;

	lock_acquire(&hooked_lock);
	hooked = find(display);
	if (!hooked) {
		hooked = malloc(sizeof(*hooked));
		if (hooked && add_close_hook(display)) {
			hooked->display = display;
			list_add(&hooked->link, &hooked_displays);
		} else {
			free(hooked);
			hooked = NULL;
		}
	}
	lock_release(&hooked_lock);
	return hooked;
}
