// SPDX-License-Identifier: MIT
#include "renderer/state/pipeline.h"

#include "renderer/images/texture_targets.h"
#include "util/macros.h"

/* OES_texture_cube_map, which the desktop headers lack. */
#define GL_TEXTURE_GEN_STR 0x8d60

/* OpenGL ES 1 has only the plain queries, which answer for draw buffer 0. */
static GLint of_draw_buffer(GLenum pname, GLuint index)
{
	return index ? mesa_indexed_integer(pname, index) : mesa_integer(pname);
}

static bool is_writable(GLuint index)
{
	GLint mask[4] = { 0 };

	if (index)
		mesa.GetIntegeri_v(GL_COLOR_WRITEMASK, index, mask);
	else
		mesa.GetIntegerv(GL_COLOR_WRITEMASK, mask);
	return mask[0] || mask[1] || mask[2] || mask[3];
}

static bool is_blended(GLuint index)
{
	return of_draw_buffer(GL_BLEND, index) &&
	       (of_draw_buffer(GL_BLEND_DST_RGB, index) != GL_ZERO ||
		of_draw_buffer(GL_BLEND_DST_ALPHA, index) != GL_ZERO);
}

static void read_colors(const struct mesa_profile *profile,
			struct pipeline_state *state)
{
	for (GLuint i = 0; i < (profile->es1 ? 1 : MAX_DRAW_BUFFERS); i++) {
		state->draw_buffers[i] =
			profile->es1 ? GL_BACK :
				       mesa_integer(GL_DRAW_BUFFER0 + i);
		if (state->draw_buffers[i] == GL_NONE || !is_writable(i))
			continue;
		state->writable |= BIT(i);
		if (is_blended(i))
			state->blended |= BIT(i);
	}
	state->opaque_hides = state->blended &&
			      mesa_integer(GL_BLEND_DST_RGB) ==
				      GL_ONE_MINUS_SRC_ALPHA;
}

static bool compares(GLenum function_query)
{
	GLenum function = mesa_integer(function_query);

	return function != GL_ALWAYS && function != GL_NEVER;
}

static void read_depth(struct fragment_test *depth)
{
	bool enabled = mesa.IsEnabled(GL_DEPTH_TEST);

	depth->writable = mesa_integer(GL_DEPTH_WRITEMASK);
	depth->reads = enabled && compares(GL_DEPTH_FUNC);
	depth->writes = enabled && depth->writable;
}

static void read_stencil(const struct mesa_profile *profile,
			 struct fragment_test *stencil)
{
	static const struct {
		GLenum function, mask, actions[3];
	} faces[] = {
		{ GL_STENCIL_FUNC,
		  GL_STENCIL_WRITEMASK,
		  { GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL,
		    GL_STENCIL_PASS_DEPTH_PASS } },
		{ GL_STENCIL_BACK_FUNC,
		  GL_STENCIL_BACK_WRITEMASK,
		  { GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL,
		    GL_STENCIL_BACK_PASS_DEPTH_PASS } },
	};

	stencil->writable = mesa_integer(GL_STENCIL_WRITEMASK);
	if (!mesa.IsEnabled(GL_STENCIL_TEST))
		return;
	for (size_t face = 0; face < (profile->es1 ? 1 : ARRAY_SIZE(faces));
	     face++) {
		stencil->reads |= compares(faces[face].function);
		if (!mesa_integer(faces[face].mask))
			continue;
		for (size_t i = 0; i < ARRAY_SIZE(faces[face].actions); i++)
			stencil->writes |=
				mesa_integer(faces[face].actions[i]) != GL_KEEP;
	}
}

void mesa_read_pipeline(const struct mesa_profile *profile,
			struct pipeline_state *state)
{
	bool compatibility = !profile->es && !profile->core;

	*state = (struct pipeline_state){ .scissored = mesa.IsEnabled(
						  GL_SCISSOR_TEST) };
	if (state->scissored)
		mesa.GetIntegerv(GL_SCISSOR_BOX, state->scissor);
	mesa.GetIntegerv(GL_VIEWPORT, state->viewport);
	read_colors(profile, state);
	read_depth(&state->depth);
	read_stencil(profile, &state->stencil);
	if (!profile->es1) {
		state->discards = mesa.IsEnabled(GL_RASTERIZER_DISCARD);
		state->restarts_at_largest =
			mesa.IsEnabled(GL_PRIMITIVE_RESTART_FIXED_INDEX);
	}
	if (!profile->es && mesa.IsEnabled(GL_PRIMITIVE_RESTART)) {
		GLint64 index = 0;

		mesa.GetInteger64v(GL_PRIMITIVE_RESTART_INDEX, &index);
		state->restarts = true;
		state->restart_index = index;
	}
	if (compatibility || profile->es1) {
		state->lighting = mesa.IsEnabled(GL_LIGHTING);
		state->color_material = mesa.IsEnabled(GL_COLOR_MATERIAL);
	}
	if (compatibility) {
		/* Selection and feedback draw nothing, and clear nothing. */
		state->discards |= mesa_integer(GL_RENDER_MODE) != GL_RENDER;
		state->arb_vertex_program =
			mesa.IsEnabled(GL_VERTEX_PROGRAM_ARB);
		state->arb_fragment_program =
			mesa.IsEnabled(GL_FRAGMENT_PROGRAM_ARB) ||
			mesa.IsEnabled(GL_FRAGMENT_SHADER_ATI);
	}
}

/* OpenGL ES 1 has no indexed query, and no list that would record a switch. */
static bool is_enabled_on(const struct mesa_profile *profile, GLenum cap,
			  GLuint unit)
{
	GLuint active;
	bool enabled;

	if (!profile->es1)
		return mesa.IsEnabledi(cap, unit);
	active = mesa_active_unit();
	mesa_select_unit(unit);
	enabled = mesa.IsEnabled(cap);
	mesa_select_unit(active);
	return enabled;
}

struct fixed_unit mesa_fixed_unit(const struct mesa_profile *profile,
				  GLuint unit)
{
	/* Of several that are enabled, the first counts. */
	static const GLenum desktop[] = { GL_TEXTURE_CUBE_MAP,	GL_TEXTURE_3D,
					  GL_TEXTURE_RECTANGLE, GL_TEXTURE_2D,
					  GL_TEXTURE_1D,	GL_NONE };
	static const GLenum es1[] = { GL_TEXTURE_EXTERNAL, GL_TEXTURE_CUBE_MAP,
				      GL_TEXTURE_2D, GL_NONE };
	const GLenum *target = profile->es1 ? es1 : desktop;

	while (*target && !is_enabled_on(profile, *target, unit))
		target++;
	return (struct fixed_unit){
		.target = texture_target_index(*target),
		.generates_coordinates =
			*target &&
			is_enabled_on(profile,
				      profile->es1 ? GL_TEXTURE_GEN_STR :
						     GL_TEXTURE_GEN_S,
				      unit),
	};
}

bool mesa_is_robust(const struct mesa_profile *profile)
{
	return !profile->es1 && (mesa_integer(GL_CONTEXT_FLAGS) &
				 GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT);
}
