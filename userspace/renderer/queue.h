/* SPDX-License-Identifier: MIT */
/*
 * Rendering that Mesa has queued. llvmpipe 22.3 to 26.1 runs vertex, compute,
 * feedback and pixel-transfer work within the call that asks for it. Only
 * fragment shaders run later, and it does not know that they may write to a twin.
 */
#ifndef GEMGL_RENDERER_QUEUE_H
#define GEMGL_RENDERER_QUEUE_H

#include "renderer/mesa.h"

/*
 * Afterwards this context's shaders read and write no store, nor do those that
 * other contexts have flushed.
 */
static inline void mesa_await_shaders(void)
{
	mesa.Finish();
}

/*
 * Whether a command reaches the buffer on @target with the CPU, without waiting
 * for the shaders that write to it.
 */
static inline bool mesa_transfer_overtakes_shaders(GLenum target)
{
	return target == GL_PIXEL_PACK_BUFFER ||
	       target == GL_PIXEL_UNPACK_BUFFER || target == GL_QUERY_BUFFER;
}

/* It orders a dispatch after earlier draws only for buffers of its own. */
static inline bool mesa_dispatch_overtakes_shaders(void)
{
	return true;
}

#endif
