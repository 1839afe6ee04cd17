/* SPDX-License-Identifier: MIT */
/* Contexts and share groups, as the glvnd layer sees them. */
#ifndef GEMGL_GL_CONTEXT_H
#define GEMGL_GL_CONTEXT_H

#include <stdbool.h>
#include <stdint.h>

struct context;

/* Opens the device. False, after saying why, if there is none. */
bool contexts_prepare(void);

/* @share, if given, lives through the call. NULL without memory. */
struct context *context_create(struct context *share);
/* It is current nowhere, and Mesa has finished with it. */
void context_destroy(struct context *ctx);

/*
 * Call this when Mesa has just made @ctx, or nothing, current on this thread.
 * False, after saying why, if gemgl cannot run on it; nothing changes then.
 */
bool context_make_current(struct context *ctx);

/*
 * Waits for the current context's rendering if that keeps a store in use, or may
 * be seen outside the process. For the end of a frame, and before the context
 * stops being current.
 */
void context_retire_current(void);
/* For any other flush: waits only if it may be seen outside the process. */
void context_hand_over(void);
/* An image's memory is shared with the display or another process. */
void contexts_share_images(void);

/* The program has swapped the buffers of this surface. */
void context_end_frame(uint64_t surface);

/* For a call of the window system that has no way to fail. */
void context_raise_out_of_memory(const char *command, const char *cause);

#endif
