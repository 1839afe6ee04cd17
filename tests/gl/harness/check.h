/* SPDX-License-Identifier: MIT */
/* Assertions. One that fails prints a TAP diagnostic and ends the process. */
#ifndef HARNESS_CHECK_H
#define HARNESS_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define KIB (1L << 10)
#define MIB (1L << 20)
#define GIB (1L << 30)

/* Names the row of a table that a later failure belongs to. */
void set_step(const char *format, ...) __attribute__((format(printf, 1, 2)));

_Noreturn void fail_at(const char *file, int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#define FAIL(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("%s", #condition))

#define CHECK_THAT(value, relation, expected)                               \
	do {                                                                \
		long long value_ = (long long)(value);                      \
		long long expected_ = (long long)(expected);                \
                                                                            \
		if (!(value_ relation expected_))                           \
			FAIL("%s is %lld (%#llx), not %s %lld (%#llx): %s", \
			     #value, value_, value_, #relation, expected_,  \
			     expected_, #expected);                         \
	} while (0)

#define CHECK_EQ(value, expected) CHECK_THAT(value, ==, expected)
#define CHECK_LE(value, expected) CHECK_THAT(value, <=, expected)
#define CHECK_GE(value, expected) CHECK_THAT(value, >=, expected)
#define CHECK_ERROR(expected) CHECK_EQ(glGetError(), expected)

#endif
