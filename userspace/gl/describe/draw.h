/* SPDX-License-Identifier: MIT */
/* Describes draws and dispatches. These return whether the command may be valid. */
#ifndef GEMGL_GL_DESCRIBE_DRAW_H
#define GEMGL_GL_DESCRIBE_DRAW_H

#include "gl/describe/description.h"

enum draw_form {
	DRAW_ONE,
	DRAW_MANY, /* Its parameters are arrays of @draw_count elements. */
	DRAW_INDIRECT,
	DRAW_INDIRECT_COUNT, /* @draw_count is the most that there may be. */
	DRAW_FEEDBACK,
};

/* Any command that draws from arrays. Where a plural is set, it counts. */
struct draw_call {
	enum draw_form form;
	bool indexed;
	GLenum mode, index_type;
	GLint first, base_vertex;
	GLsizei count, instance_count;
	GLuint base_instance, min_index, max_index;
	const void *indices;

	GLsizei draw_count;
	const GLenum *modes;
	GLint mode_stride;
	const GLint *firsts, *base_vertices;
	const GLsizei *counts;
	const void *const *index_lists;

	const void *indirect;
	GLsizei stride;
	GLintptr count_offset;
};

bool describe_draw(struct context *ctx, const struct draw_call *call);
/* glBegin(), glRect() and the others that are given their vertices. */
bool describe_immediate_draw(struct context *ctx, enum omissions omissions);
bool describe_dispatch(struct context *ctx, GLuint x, GLuint y, GLuint z);
bool describe_indirect_dispatch(struct context *ctx, GLintptr offset);

/* After a draw or a dispatch: sends SYNC_OUTCOME, if that is wanted. */
void describe_outcome(struct context *ctx, const char *command);

#endif
