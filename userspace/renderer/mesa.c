// SPDX-License-Identifier: MIT
#include "renderer/mesa.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

#include "util/complain.h"
#include "util/environment.h"
#include "util/lock.h"

struct mesa_commands mesa;

void mesa_select_software(void)
{
	environment_set("LIBGL_ALWAYS_SOFTWARE", "1");
	environment_set("GBM_ALWAYS_SOFTWARE", "1");
	environment_set("GALLIUM_DRIVER", "llvmpipe");
	/*
	 * Before llvmpipe, libgbm 22.3 tries zink, which complains of every
	 * kernel driver that it does not know but vgem.
	 */
	environment_set("MESA_LOADER_DRIVER_OVERRIDE", "vgem");
}

/*
 * Mesa has no other way to be given the driver of one display. Forced to be in
 * software, it would warn, and Mesa 25 would open the primary node and be its
 * master. Both variables are set already, so glibc only swaps a pointer, and
 * another thread's getenv() is safe.
 */
static void select_driver_on_node(void)
{
	environment_set("LIBGL_ALWAYS_SOFTWARE", "0");
	environment_set("MESA_LOADER_DRIVER_OVERRIDE", "kms_swrast");
}

/* Written while the variables are those of select_driver_on_node(). */
static pthread_rwlock_t selection_lock = PTHREAD_RWLOCK_INITIALIZER;

void mesa_begin_display(bool on_node)
{
	if (on_node) {
		pthread_rwlock_wrlock(&selection_lock);
		select_driver_on_node();
	} else {
		pthread_rwlock_rdlock(&selection_lock);
	}
}

void mesa_end_display(bool on_node)
{
	if (on_node)
		mesa_select_software();
	pthread_rwlock_unlock(&selection_lock);
}

/* A thread that was setting a display up does not exist in the child. */
static void reset_selection_lock(void)
{
	selection_lock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
}

__attribute__((constructor)) static void register_fork_handler(void)
{
	pthread_atfork(NULL, NULL, reset_selection_lock);
}

void *mesa_load(const char *library, const char *entry)
{
	void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
	void *address = handle ? dlsym(handle, entry) : NULL;

	if (!address)
		complain("cannot load Mesa, which does the drawing: %s",
			 dlerror());
	return address;
}

void mesa_resolve(void *(*look_up)(const void *source, const char *name),
		  const void *source)
{
	static struct lock lock; /* Guards @resolved. */
	static bool resolved;

	lock_acquire(&lock);
	if (!resolved) {
#define RESOLVE(name) mesa.name = look_up(source, "gl" #name);
		MESA_COMMANDS(RESOLVE)
#undef RESOLVE
		resolved = true;
	}
	lock_release(&lock);
}
