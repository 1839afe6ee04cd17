// SPDX-License-Identifier: MIT
#include "gl/buffers/parameter.h"

#include "gl/buffers/map.h"
#include "gl/core/error.h"

/* No parameter is negative, so -1 stands for an error. */
static inline GLint64 parameter(struct context *ctx,
				const struct buffer *buffer, GLenum pname)
{
	if (likely(pname == GL_BUFFER_SIZE))
		return buffer->size;

	switch (pname) {
	case GL_BUFFER_USAGE:
		return buffer->usage;
	case GL_BUFFER_ACCESS:
		return map_mode(ctx, buffer);
	case GL_BUFFER_MAPPED:
		return buffer->map.pointer != NULL;
	case GL_BUFFER_ACCESS_FLAGS:
		return buffer->map.access;
	case GL_BUFFER_MAP_OFFSET:
		return buffer->map.offset;
	case GL_BUFFER_MAP_LENGTH:
		return buffer->map.length;
	case GL_BUFFER_IMMUTABLE_STORAGE:
		return buffer->immutable;
	case GL_BUFFER_STORAGE_FLAGS:
		return buffer->storage_flags;
	default:
		error_report(ctx, GL_INVALID_ENUM, "pname 0x%04x", pname);
		return -1;
	}
}

void parameter_get_iv(struct context *ctx, const struct buffer *buffer,
		      GLenum pname, GLint *params)
{
	GLint64 value = parameter(ctx, buffer, pname);

	/* The specification asks for the nearest value that fits. */
	if (value >= 0)
		*params = (GLint)MIN(value, INT32_MAX);
}

void parameter_get_i64v(struct context *ctx, const struct buffer *buffer,
			GLenum pname, GLint64 *params)
{
	GLint64 value = parameter(ctx, buffer, pname);

	if (value >= 0)
		*params = value;
}

bool parameter_check_pointer(struct context *ctx, GLenum pname)
{
	return pname == GL_BUFFER_MAP_POINTER ||
	       error_raise(ctx, GL_INVALID_ENUM, "pname 0x%04x", pname);
}
