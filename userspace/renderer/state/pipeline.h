/* SPDX-License-Identifier: MIT */
/*
 * The switches that decide what a draw does beside running its shaders. These
 * may leave errors behind.
 */
#ifndef GEMGL_RENDERER_STATE_PIPELINE_H
#define GEMGL_RENDERER_STATE_PIPELINE_H

#include <stdint.h>

#include "renderer/profile.h"

#define MAX_DRAW_BUFFERS 8
#define FIXED_TEXTURE_UNITS 8

/* What happens to a depth or a stencil buffer. */
struct fragment_test {
	bool writable; /* By a clear. */
	bool reads, writes; /* In a draw. */
};

struct pipeline_state {
	bool restarts, restarts_at_largest;
	GLuint restart_index;

	bool discards; /* GL_RASTERIZER_DISCARD */
	bool scissored;
	GLint scissor[4], viewport[4];
	GLenum draw_buffers[MAX_DRAW_BUFFERS];
	uint32_t writable, blended; /* A bit for each draw buffer. */
	bool opaque_hides; /* An alpha of 1 leaves nothing of draw buffer 0. */
	struct fragment_test depth, stencil;

	/* These are false where there are no fixed functions. */
	bool lighting, color_material;
	bool arb_vertex_program, arb_fragment_program;
};

void mesa_read_pipeline(const struct mesa_profile *profile,
			struct pipeline_state *state);

struct fixed_unit {
	/* The enabled target that counts, or TEXTURE_TARGET_COUNT. */
	unsigned int target;
	bool generates_coordinates;
};

struct fixed_unit mesa_fixed_unit(const struct mesa_profile *profile,
				  GLuint unit);
bool mesa_is_robust(const struct mesa_profile *profile);

#endif
