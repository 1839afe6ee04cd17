/* SPDX-License-Identifier: MIT */
/*
 * Mesa words an error only if GL_DEBUG_OUTPUT is on and the filters let it
 * through. While the observer wants every error, both stay so in Mesa, and what
 * the program has set is kept here. Other messages still meet Mesa's filters.
 */
#ifndef GEMGL_GL_DEBUG_SWITCHES_H
#define GEMGL_GL_DEBUG_SWITCHES_H

/* Puts a function in front of a command that can change the switches. */
void *debug_switches_interpose(const char *name, void *command);

#endif
