/* SPDX-License-Identifier: MIT */
/*
 * TAP for tests written in C. The plan comes last, from tap_finish(), so a
 * program that dies early has none. Each line is flushed, so a test may fork.
 */
#ifndef GEMGL_TESTS_TAP_H
#define GEMGL_TESTS_TAP_H

#include <stdbool.h>

/* Prints one test's result under the name that @format gives. Returns @passed. */
__attribute__((format(printf, 2, 3))) bool tap_check(bool passed,
						     const char *format, ...);

/* Prints a comment of one line. */
__attribute__((format(printf, 1, 2))) void tap_note(const char *format, ...);

/* Prints the plan, and returns the status for main() to return. */
int tap_finish(void);

#endif
