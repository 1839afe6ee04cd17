// SPDX-License-Identifier: MIT
#include "renderer/mesa.h"

#include <dlfcn.h>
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
