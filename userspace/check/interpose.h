/* SPDX-License-Identifier: MIT */
/* For the few C library functions that the checker stands in front of. */
#ifndef GEMGL_CHECK_INTERPOSE_H
#define GEMGL_CHECK_INTERPOSE_H

#include <dlfcn.h>

#include "util/macros.h"

/*
 * Defines next_NAME(), which gives the definition that ours hides. It is looked
 * up at load time, as dlsym() is not for signal handlers, or at first use if
 * another library's constructor gets there before.
 */
#define DEFINE_NEXT(name)                                          \
	static __typeof__(name) *next_##name(void)                 \
	{                                                          \
		static void *_Atomic next;                         \
                                                                   \
		if (!next)                                         \
			next = dlsym(RTLD_NEXT, #name);            \
		return (__typeof__(name) *)next;                   \
	}                                                          \
	__attribute__((constructor)) static void find_##name(void) \
	{                                                          \
		next_##name();                                     \
	}

#endif
