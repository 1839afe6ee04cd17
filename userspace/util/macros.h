/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_UTIL_MACROS_H
#define GEMGL_UTIL_MACROS_H

#include <stddef.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (1u << (n))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
/* @to is a power of two. */
#define ALIGN_DOWN(n, to) ((n) & ~((__typeof__(n))(to)-1))
#define ALIGN_UP(n, to) ALIGN_DOWN((n) + (to)-1, to)
#define MIB(n) ((size_t)(n) << 20)

#define container_of(pointer, type, member) \
	((type *)((char *)(pointer)-offsetof(type, member)))

#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

#define COLD __attribute__((cold, noinline))
#define NOINLINE __attribute__((noinline))
/* Inlines all that the function calls, but for what is COLD or NOINLINE. */
#define FLATTEN __attribute__((flatten))
#define PRINTF(format_at) \
	__attribute__((format(printf, format_at, (format_at) + 1)))
#define PUBLIC __attribute__((visibility("default")))

#endif
