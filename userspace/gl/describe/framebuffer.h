/* SPDX-License-Identifier: MIT */
/* Describes what commands do to the attachments of framebuffers. */
#ifndef GEMGL_GL_DESCRIBE_FRAMEBUFFER_H
#define GEMGL_GL_DESCRIBE_FRAMEBUFFER_H

#include "gl/describe/description.h"

/* For a command that takes a framebuffer's name, in place of that name. */
#define BOUND_FRAMEBUFFER (-1)

/* The buffers that a pixel format, an internal one or GL_DEPTH and its like mean. */
GLbitfield buffer_bits_of(GLenum format);

/* Every attachment of the draw framebuffer, as a draw uses it. */
void describe_drawn_attachments(struct context *ctx);
/* A rectangle of the read framebuffer. @buffers has GL_COLOR_BUFFER_BIT and so on. */
void describe_read_attachments(struct context *ctx, GLbitfield buffers, GLint x,
			       GLint y, GLsizei width, GLsizei height);
/* The whole of these buffers of the draw framebuffer, whatever the tests say. */
void describe_written_attachments(struct context *ctx, GLbitfield buffers);

/* The rest describe a whole command, and return whether it may be valid. */
bool describe_list_call(struct context *ctx);
bool describe_accumulation(struct context *ctx, GLenum action);
/* What the window system does to the draw surface. Sizes are 0 if not known. */
bool describe_surface(struct context *ctx, GLbitfield buffers, uint32_t width,
		      uint32_t height);
bool describe_clear(struct context *ctx, GLbitfield buffers);
bool describe_clear_buffer(struct context *ctx, int64_t framebuffer,
			   GLenum buffer, GLint draw_buffer);

static inline bool describe_barrier(void)
{
	return true;
}

struct blit_call {
	int64_t from, to; /* Framebuffers. */
	GLint srcX0, srcY0, srcX1, srcY1, dstX0, dstY0, dstX1, dstY1;
	GLbitfield mask;
};

bool describe_blit(struct context *ctx, const struct blit_call *call);

struct invalidate_call {
	int64_t framebuffer;
	GLenum target;
	GLsizei count;
	const GLenum *attachments;
	GLint x, y, width, height;
};

bool describe_invalidate_attachments(struct context *ctx,
				     const struct invalidate_call *call);

#endif
