// SPDX-License-Identifier: MIT
/* Draws that sample what their framebuffer has attached. */
#include "kit.h"

#define FS_LAYERS                                           \
	"uniform highp sampler2DArray source; out vec4 o; " \
	"void main() { o = texture(source, vec3(0.5, 0.5, 1.0)); }"

static void draw(void)
{
	glDrawArrays(GL_TRIANGLES, 0, 3);
	REQUIRE(glGetError() == GL_NO_ERROR);
}

static GLuint sample_new_texture(enum api api, int levels)
{
	stage(api, NULL);
	use_program(VS_COVER, FS_SAMPLE);
	return texture_of(GL_TEXTURE_2D, GL_RGBA8, levels, 1);
}

SCENARIO(same_texture)
{
	GLuint target = sample_new_texture(CORE, 1);

	attach(GL_COLOR_ATTACHMENT0, target, 0);
	glDrawArrays(GL_TRIANGLES, 0, 0);
	if (!bad)
		texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
	draw();
}

#define FS_FETCH(offset)                                                                                           \
	"uniform sampler2D source; out vec4 o; void main() { o = texelFetch(source, ivec2(gl_FragCoord.xy)" offset \
	", 0); }"

SCENARIO(own_texel)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	if (bad)
		use_program(VS_COVER, FS_FETCH(" + 1"));
	else
		use_program(VS_COVER, FS_FETCH(""));
	draw();
}

SCENARIO(own_texel_twice)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	use_program(VS_COVER, FS_FETCH(""));
	draw();
	if (bad)
		draw();
}

SCENARIO(bound_but_not_sampled)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(ES, 1), 0);
	if (!bad)
		use_program(VS_COVER, FS_WHITE);
	draw();
}

SCENARIO(fixed_function_texture)
{
	stage(COMPAT, NULL);
	attach(GL_COLOR_ATTACHMENT0, texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1),
	       0);
	if (bad)
		glEnable(GL_TEXTURE_2D);
	glBegin(GL_POINTS);
	glVertex2f(0, 0);
	glEnd();
}

SCENARIO(next_level)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 4), 1);
	draw();
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
			GL_NEAREST_MIPMAP_NEAREST);
	if (!bad)
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
	draw();
}

SCENARIO(through_a_view)
{
	GLuint original = sample_new_texture(CORE, 2), view;

	attach(GL_COLOR_ATTACHMENT0, original, 1);
	glGenTextures(1, &view);
	glTextureView(view, GL_TEXTURE_2D, original, GL_RGBA8, bad, 1, 0, 1);
	glBindTexture(GL_TEXTURE_2D, view);
	draw();
}

/* OpenGL lets a draw read other texels than it writes, and OpenGL ES does not. */
SCENARIO(other_layer)
{
	stage(bad ? ES : CORE, NULL);
	use_program(VS_COVER, FS_LAYERS);
	glFramebufferTextureLayer(
		GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
		texture_of(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 1, 2), 0, 0);
	draw();
}

SCENARIO(other_half)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	glEnable(GL_SCISSOR_TEST);
	glScissor(0, 0, SIDE / 2, SIDE);
	draw();
	if (bad) {
		glScissor(SIDE / 2, 0, SIDE / 2, SIDE);
		draw();
	}
	draw();
}

SCENARIO(other_draw_buffer)
{
	attach(GL_COLOR_ATTACHMENT1, sample_new_texture(CORE, 1), 0);
	glDrawBuffer(bad ? GL_COLOR_ATTACHMENT1 : GL_COLOR_ATTACHMENT0);
	draw();
}

SCENARIO(no_fragments)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(ES, 1), 0);
	if (!bad)
		glEnable(GL_RASTERIZER_DISCARD);
	draw();
}

/* The rest use barriers, which changes how their whole process is judged. */
SCENARIO(depth_read_only)
{
	stage(CORE, NULL);
	attach(GL_DEPTH_ATTACHMENT,
	       texture_of(GL_TEXTURE_2D, GL_DEPTH_COMPONENT24, 1, 1), 0);
	glEnable(GL_DEPTH_TEST);
	use_program(VS_COVER, FS_WHITE);
	draw();
	glDepthMask(GL_FALSE);
	use_program(VS_COVER, FS_SAMPLE);
	if (!bad)
		glTextureBarrier();
	draw();
	draw();
}

/* The first draw reads what was uploaded, and needs no barrier. */
SCENARIO(barrier_between_draws)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	for (int frame = 0; frame < 2; frame++) {
		draw();
		glTextureBarrier();
		draw();
		if (bad && frame)
			draw();
		glClear(GL_COLOR_BUFFER_BIT);
	}
}

SCENARIO(barrier_too_late)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	draw();
	if (bad)
		glMemoryBarrier(GL_ALL_BARRIER_BITS);
	else
		eglGetProcAddress("glTextureBarrierNV")();
	draw();
	glTextureBarrier();
}

/* Draws of other vertices may well be of other pixels. */
SCENARIO(pass_in_several_draws)
{
	attach(GL_COLOR_ATTACHMENT0, sample_new_texture(CORE, 1), 0);
	for (int pass = 0; pass < 2; pass++) {
		glDrawArrays(GL_POINTS, 0, 1);
		glDrawArrays(GL_POINTS, bad ? 0 : 1, 1);
		glTextureBarrier();
	}
}
