/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_SIZE_H
#define GEMGL_UTIL_SIZE_H

#include <stdbool.h>
#include <stdint.h>

#define SIZE_FORMS                                                        \
	"a number of bytes, or a number with K, M, G or T (powers of "    \
	"1024, in either case, B or iB optional), such as 2M, 256MiB or " \
	"1.5g"

/*
 * Reads one of SIZE_FORMS, in any locale, rounding down to whole bytes. Fails,
 * leaving @bytes alone, for a size under one byte or over 64 bits.
 */
bool size_parse(const char *text, uint64_t *bytes);

#endif
