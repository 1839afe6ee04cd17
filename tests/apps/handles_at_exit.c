// SPDX-License-Identifier: MIT
/* Preloaded into a program on gemgl, this says what it holds when it exits. */
#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>

__attribute__((destructor)) static void report(void)
{
	void *library = dlopen("libgemgl.so.0", RTLD_NOW | RTLD_NOLOAD);
	uint64_t (*live_handles)(void);

	if (!library)
		return;
	live_handles = dlsym(library, "gemgl_live_handles");
	/* The program may have flushed half a line. */
	fprintf(stderr, "\nhandles at exit: %" PRIu64 "\n", live_handles());
}
