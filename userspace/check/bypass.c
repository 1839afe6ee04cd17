// SPDX-License-Identifier: MIT
#include "check/bypass.h"

#include <dlfcn.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/single_threaded.h>
#include <unistd.h>

#include "check/dispatch.h"
#include "check/interpose.h"
#include "check/record/session.h"
#include "check/stack/modules.h"
#include "util/complain.h"

#define GLX_VENDOR "libGLX_gemgl.so.0"

DEFINE_NEXT(dlclose)

static const struct link_map *_Atomic attached;
/* The process in which the loader's lock is safe to take, or 0. */
static pid_t may_list_libraries;
static atomic_bool has_other_gl;

static bool is_checking(void)
{
	return session && session->check;
}

/*
 * libGLX looks for its vendor on LD_LIBRARY_PATH, which many launchers replace,
 * and falls back on Mesa. But it finds one that is already loaded.
 */
static void keep_glx_vendor(void)
{
	const char *vendor = getenv("__GLX_VENDOR_LIBRARY_NAME");
	const char *search = getenv("LD_LIBRARY_PATH");
	const char *checker = link_map_of(&attached)->l_name;
	const char *slash = strrchr(checker, '/');
	char path[PATH_MAX];

	if (!vendor || strcmp(vendor, "gemgl") != 0 || !slash)
		return;
	if (search && memmem(search, strlen(search), checker, slash - checker))
		return;
	snprintf(path, sizeof(path), "%.*s/" GLX_VENDOR, (int)(slash - checker),
		 checker);
	dlopen(path, RTLD_LAZY);
}

static bool needs_glvnd(const struct dl_phdr_info *library)
{
	const ElfW(Dyn) *dynamic = NULL;
	uintptr_t strings = 0;

	for (int i = 0; i < library->dlpi_phnum; i++)
		if (library->dlpi_phdr[i].p_type == PT_DYNAMIC)
			dynamic = (void *)(library->dlpi_addr +
					   library->dlpi_phdr[i].p_vaddr);
	for (const ElfW(Dyn) *at = dynamic; at && at->d_tag; at++)
		if (at->d_tag == DT_STRTAB)
			strings = at->d_un.d_ptr;
	if (!strings)
		return false;
	/* The loader relocates it on most architectures. */
	if (strings < library->dlpi_addr)
		strings += library->dlpi_addr;
	for (const ElfW(Dyn) *at = dynamic; at && at->d_tag; at++)
		if (at->d_tag == DT_NEEDED &&
		    strstr((char *)strings + at->d_un.d_val, "libGLdispatch"))
			return true;
	return false;
}

static int look_at_library(struct dl_phdr_info *library, size_t size,
			   void *is_starting)
{
	const char *name = basename(library->dlpi_name);
	bool is_other = !fnmatch("libOSMesa*", name, 0);

	/* Such as ANGLE, unless it turns out to be a layer over gemgl. */
	if (!is_starting && !attached &&
	    (!fnmatch("libGL.so*", name, 0) ||
	     !fnmatch("libGLESv2.so*", name, 0)))
		is_other = !needs_glvnd(library);
	if (is_other && !atomic_exchange(&has_other_gl, true))
		session_mark_unchecked(UNCHECKED_OTHER_LIBRARY, name);
	return is_other;
}

static void look_for_other_gl(bool is_starting)
{
	if (!has_other_gl && may_list_libraries == getpid())
		dl_iterate_phdr(look_at_library,
				is_starting ? &is_starting : NULL);
}

/* Another thread of the parent may have held the lock. */
static void after_fork_in_child(void)
{
	may_list_libraries =
		may_list_libraries && __libc_single_threaded ? getpid() : 0;
}

void bypass_start(void)
{
	if (!is_checking())
		return;
	may_list_libraries = getpid();
	pthread_atfork(NULL, NULL, after_fork_in_child);
	keep_glx_vendor();
	look_for_other_gl(true);
}

void bypass_set_library(const void *code)
{
	attached = link_map_of(code);
	if (session)
		session->saw_gl = true;
	else if (session_is_out_of_reach())
		complain("%s[%d] is not checked: it cannot reach the command",
			 program_invocation_short_name, getpid());
}

void bypass_finish(void)
{
	look_for_other_gl(false);
}

PUBLIC int dlclose(void *handle)
{
	look_for_other_gl(false);
	return next_dlclose()(handle);
}

static void look_at_vendor(const struct link_map *interface)
{
	const void *command = dispatch_current_command();
	const struct link_map *vendor = command ? link_map_of(command) : NULL;

	/* Only gemgl puts the checker's wrappers in its table. */
	if (!command || (vendor && module_is_checker(vendor)))
		return;
	if (vendor && !fnmatch("libgemgl.so*", basename(vendor->l_name), 0))
		session_mark_unchecked(UNCHECKED_NO_CHECKER, NULL);
	else
		session_mark_unchecked(UNCHECKED_OTHER_VENDOR,
				       interface->l_name);
}

/* libEGL and libGLX call it for each context that becomes current. */
PUBLIC unsigned char __glDispatchMakeCurrent(void *thread, void *table,
					     int vendor, const void *patches);
typedef __typeof__(__glDispatchMakeCurrent) *make_current_fn;

/* RTLD_NEXT would miss a libglvnd that was loaded with dlopen(). */
static make_current_fn find_make_current(const struct link_map *interface)
{
	static _Thread_local struct {
		const void *interface;
		make_current_fn function;
	} last __attribute__((tls_model("initial-exec")));
	void *handle;

	if (last.interface == interface->l_ld)
		return last.function;
	handle = dlopen(interface->l_name, RTLD_LAZY | RTLD_NOLOAD);
	if (!handle)
		return NULL;
	last.interface = interface->l_ld;
	last.function = dlsym(handle, "__glDispatchMakeCurrent");
	next_dlclose()(handle);
	return last.function;
}

unsigned char __glDispatchMakeCurrent(void *thread, void *table, int vendor,
				      const void *patches)
{
	const struct link_map *interface =
		link_map_of(__builtin_return_address(0));
	make_current_fn next = interface ? find_make_current(interface) : NULL;

	if (!next || !next(thread, table, vendor, patches))
		return false;
	if (is_checking())
		look_at_vendor(interface);
	return true;
}
