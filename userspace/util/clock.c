// SPDX-License-Identifier: MIT
#include "util/clock.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <time.h>

typedef __typeof__(&clock_gettime) clock_fn;

static clock_fn find_clock(void)
{
	void *libc = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
	/* On 32-bit systems the symbol depends on time_t, so it is not looked up. */
	clock_fn own = libc && sizeof(void *) == 8 ?
			       dlsym(libc, "clock_gettime") :
			       NULL;

	return own ? own : clock_gettime;
}

uint64_t monotonic_ns(void)
{
	static _Atomic clock_fn read_clock;
	struct timespec now;

	if (!read_clock)
		read_clock = find_clock();
	read_clock(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ull + now.tv_nsec;
}
