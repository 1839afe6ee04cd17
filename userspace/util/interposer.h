/* SPDX-License-Identifier: MIT */
/*
 * An interposer wraps a GL, EGL or GLX command. It takes the command's place
 * only if a kind of object that it deals with is among the chosen ones.
 */
#ifndef GEMGL_UTIL_INTERPOSER_H
#define GEMGL_UTIL_INTERPOSER_H

#include <stddef.h>
#include <stdint.h>

struct interposer {
	const char *name;
	void *function;
	void **next; /* The variable through which it calls the command. */
	uint32_t kinds; /* The set of the kinds that it deals with. */
};

/*
 * Returns the interposer of the command @name, now set to call @next. Returns
 * @next itself if that is NULL, or if @kinds need no interposer for the command.
 * The table @sorted is in the order of its names.
 */
void *interpose(const struct interposer *sorted, size_t count, uint32_t kinds,
		const char *name, void *next);

#endif
