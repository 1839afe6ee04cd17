/* SPDX-License-Identifier: MIT */
/* EGL's errors, ours and Mesa's, and how the observer hears of them. */
#ifndef GEMGL_GLVND_EGL_ERRORS_H
#define GEMGL_GLVND_EGL_ERRORS_H

#include <EGL/egl.h>

#include "glvnd/hooks.h"

extern const struct hook egl_error_hooks[];

/* @set_error is libglvnd's. */
void egl_errors_init(void (*set_error)(EGLint error));
/* From now on, an observer that wants the errors gets them. */
void egl_errors_observe(void);

/* Raises an error of ours, after the last call of Mesa. It gives EGL_FALSE. */
EGLBoolean egl_fail(EGLint error, const char *command, const char *cause);

struct held_error {
	EGLint code;
	char cause[128];
};

/*
 * In one command Mesa may raise an error, try something else and succeed.
 * Between these two its errors wait, and the last counts if the command @failed.
 */
void egl_errors_hold(struct held_error *held);
void egl_errors_release(const char *command, EGLBoolean failed);

#endif
