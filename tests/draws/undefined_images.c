// SPDX-License-Identifier: MIT
/* Undefined texels. Each good twin is as like its mistake as the rules allow. */
#include "kit.h"

#define FS_MAYBE                                                       \
	"uniform sampler2D source; uniform bool textured; out vec4 o;" \
	"void main() { o = textured ? texture(source, vec2(0.5)) : vec4(1); }"
#define COMPUTE(body)                                        \
	"layout(local_size_x = 1) in;"                       \
	"layout(r32ui, binding = 0) uniform uimage2D tally;" \
	"void main() { " body " }"

static uint32_t pixels[SIDE * SIDE];

static GLuint bare_texture(GLenum target)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(target, texture);
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	return texture;
}

static GLuint unwritten(GLenum format, int levels)
{
	GLuint texture = bare_texture(GL_TEXTURE_2D);

	glTexStorage2D(GL_TEXTURE_2D, levels, format, SIDE, SIDE);
	return texture;
}

static void specify(GLenum target, int level, int side, const void *data)
{
	glTexImage2D(target, level, GL_RGBA8, side, side, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, data);
}

static void upload(int level, int side, const void *data)
{
	glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, side, side, GL_RGBA,
			GL_UNSIGNED_BYTE, data);
}

static void draw(void)
{
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void read_pixels(int x, int width)
{
	glReadPixels(x, 0, width, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void sampling(enum api api)
{
	stage(api, NULL);
	use_program(VS_COVER, FS_SAMPLE);
}

/* Draws go to the result, which has never been written. */
static GLuint painting(enum api api)
{
	GLuint texture;

	stage(api, NULL);
	use_program(VS_COVER, FS_WHITE);
	texture = unwritten(GL_RGBA8, 1);
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	return texture;
}

SCENARIO(atlas_partly_filled)
{
	sampling(ES);
	unwritten(GL_RGBA8, 1);
	upload(0, bad ? 0 : 1, pixels);
	draw();
}

SCENARIO(placeholder_behind_a_branch)
{
	stage(CORE, NULL);
	use_program(VS_COVER, bad ? FS_SAMPLE : FS_MAYBE);
	unwritten(GL_RGBA8, 1);
	draw();
}

SCENARIO(placeholder_of_one_texel)
{
	sampling(CORE);
	bare_texture(GL_TEXTURE_2D);
	specify(GL_TEXTURE_2D, 0, 1 + bad, NULL);
	draw();
}

SCENARIO(texturing_enabled)
{
	stage(COMPAT, NULL);
	unwritten(GL_RGBA8, 1);
	if (bad)
		glEnable(GL_TEXTURE_2D);
	glRectf(-1, -1, 1, 1);
}

SCENARIO(resized_after_its_upload)
{
	sampling(CORE);
	bare_texture(GL_TEXTURE_2D);
	specify(GL_TEXTURE_2D, 0, 4, pixels);
	/* Mesa refuses a format that does not fit, and keeps the old level. */
	glTexImage2D(GL_TEXTURE_2D, 0, bad ? GL_RGBA8 : GL_RGBA8UI, SIDE, SIDE,
		     0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	draw();
}

SCENARIO(other_level_filled)
{
	sampling(CORE);
	unwritten(GL_RGBA8, 2);
	upload(1, SIDE / 2, pixels);
	if (!bad)
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
				GL_LINEAR_MIPMAP_LINEAR);
	draw();
}

SCENARIO(mipmaps_made_too_early)
{
	sampling(CORE);
	unwritten(GL_RGBA8, 3);
	glGenerateMipmap(GL_TEXTURE_2D);
	upload(0, SIDE, pixels);
	if (!bad)
		glGenerateMipmap(GL_TEXTURE_2D);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
	draw();
}

SCENARIO(automatic_mipmaps)
{
	sampling(COMPAT);
	unwritten(GL_RGBA8, 2);
	glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, !bad);
	upload(0, SIDE, pixels);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
	draw();
}

SCENARIO(upload_from_an_empty_buffer)
{
	sampling(CORE);
	buffer_of(GL_PIXEL_UNPACK_BUFFER, sizeof(pixels), bad ? NULL : pixels);
	bare_texture(GL_TEXTURE_2D);
	specify(GL_TEXTURE_2D, 0, SIDE, NULL);
	draw();
}

SCENARIO(copied_from_an_empty_target)
{
	painting(CORE);
	if (!bad)
		draw();
	bare_texture(GL_TEXTURE_2D);
	glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, SIDE, SIDE, 0);
	use_program(VS_COVER, FS_SAMPLE);
	draw();
}

SCENARIO(filled_through_a_view)
{
	GLuint layers, views[2];

	sampling(CORE);
	layers = bare_texture(GL_TEXTURE_2D_ARRAY);
	glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_RGBA8, SIDE, SIDE, 3);
	glGenTextures(2, views);
	glTextureView(views[0], GL_TEXTURE_2D_ARRAY, layers, GL_R32F, 0, 2, 1,
		      2);
	glTextureView(views[1], GL_TEXTURE_2D, layers, GL_RGBA8, 1, 1, 2, 1);
	glClearTexSubImage(views[0], 1, 0, 0, !bad, 4, 4, 1, GL_RED, GL_FLOAT,
			   NULL);
	glBindTexture(GL_TEXTURE_2D, views[1]);
	draw();
}

SCENARIO(filled_in_another_context)
{
	EGLContext first = stage(CORE, NULL);
	GLuint texture = unwritten(GL_RGBA8, 1);

	stage(CORE, first);
	if (!bad)
		glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
	glFinish();
	make_current(first);
	glBindTexture(GL_TEXTURE_2D, texture);
	use_program(VS_COVER, FS_SAMPLE);
	draw();
}

SCENARIO(filled_by_a_list)
{
	sampling(COMPAT);
	unwritten(GL_RGBA8, 1);
	glNewList(1, GL_COMPILE);
	upload(0, SIDE, pixels);
	glEndList();
	if (!bad)
		glCallList(1);
	draw();
}

/* Whoever else has the EGLImage may write to it. */
SCENARIO(exported_texture)
{
	GLuint texture;

	sampling(ES);
	texture = unwritten(GL_RGBA8, 1);
	if (!bad)
		REQUIRE(eglCreateImage(
			display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D,
			(EGLClientBuffer)(uintptr_t)texture, NULL));
	draw();
}

SCENARIO(image_that_is_only_written)
{
	stage(CORE, NULL);
	glBindImageTexture(0, unwritten(GL_R32UI, 1), 0, false, 0,
			   GL_READ_WRITE, GL_R32UI);
	use_compute(COMPUTE("imageStore(tally, ivec2(0), uvec4(0));"));
	if (!bad)
		glDispatchCompute(1, 1, 1);
	glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
	use_compute(COMPUTE("imageAtomicAdd(tally, ivec2(0), 1u);"));
	glDispatchCompute(1, 1, 1);
}

SCENARIO(blended_without_a_clear)
{
	painting(ES);
	use_program(VS_COVER, "out vec4 o; void main() { o = vec4(0.25); }");
	glEnable(GL_BLEND);
	glBlendFunc(GL_ONE, bad ? GL_ONE : GL_ZERO);
	draw();
	draw();
}

SCENARIO(integers_are_not_blended)
{
	stage(CORE, NULL);
	attach(GL_COLOR_ATTACHMENT0, unwritten(bad ? GL_R32F : GL_R32UI, 1), 0);
	use_program(VS_COVER, FS_WHITE);
	glEnable(GL_BLEND);
	glBlendFunc(GL_ONE, GL_ONE);
	draw();
}

static void with_depth_and_stencil(enum api api)
{
	painting(api);
	attach(GL_DEPTH_STENCIL_ATTACHMENT, unwritten(GL_DEPTH24_STENCIL8, 1),
	       0);
}

SCENARIO(depth_masked_in_the_clear)
{
	with_depth_and_stencil(CORE);
	glDepthMask(!bad);
	glClear(GL_DEPTH_BUFFER_BIT);
	glDepthMask(true);
	glEnable(GL_DEPTH_TEST);
	draw();
}

SCENARIO(depth_that_always_passes)
{
	with_depth_and_stencil(ES);
	glEnable(GL_DEPTH_TEST);
	glDepthFunc(bad ? GL_LEQUAL : GL_ALWAYS);
	draw();
}

SCENARIO(selection_tests_nothing)
{
	GLuint hits[8];

	with_depth_and_stencil(COMPAT);
	glEnable(GL_DEPTH_TEST);
	glSelectBuffer(8, hits);
	glRenderMode(GL_SELECT);
	draw();
	glRenderMode(GL_RENDER);
	if (bad)
		draw();
}

SCENARIO(stencil_left_out_of_the_clear)
{
	with_depth_and_stencil(COMPAT);
	glClear(GL_DEPTH_BUFFER_BIT);
	if (!bad)
		glDrawPixels(SIDE, SIDE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
			     pixels);
	glEnable(GL_STENCIL_TEST);
	glStencilFunc(GL_EQUAL, 0, ~0u);
	draw();
}

SCENARIO(invalidated_before_the_read)
{
	with_depth_and_stencil(ES);
	draw();
	glInvalidateFramebuffer(GL_FRAMEBUFFER, 1,
				&(GLenum){ bad ? GL_COLOR_ATTACHMENT0 :
						 GL_DEPTH_ATTACHMENT });
	read_pixels(0, SIDE);
}

SCENARIO(viewport_too_small)
{
	painting(CORE);
	glViewport(0, 0, 6, SIDE);
	draw();
	read_pixels(0, bad ? SIDE : 6);
}

SCENARIO(second_viewport)
{
	painting(CORE);
	glViewport(0, 0, 4, SIDE);
	if (!bad)
		glViewportIndexedf(1, 4, 0, 4, SIDE);
	draw();
	read_pixels(4, 4);
}

SCENARIO(accumulated_picture)
{
	painting(COMPAT);
	glAccum(bad ? GL_MULT : GL_RETURN, 1);
	read_pixels(0, SIDE);
}

SCENARIO(mirrored_by_a_blit)
{
	GLuint mirror;

	painting(CORE);
	glViewport(0, 0, 4, SIDE);
	draw();
	glCreateFramebuffers(1, &mirror);
	glNamedFramebufferTexture(mirror, GL_COLOR_ATTACHMENT0,
				  unwritten(GL_RGBA8, 1), 0);
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, mirror);
	glBlitFramebuffer(0, 0, SIDE, SIDE, bad ? 0 : SIDE, 0, bad ? SIDE : 0,
			  SIDE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
	glBindFramebuffer(GL_READ_FRAMEBUFFER, mirror);
	read_pixels(4, 4);
}

SCENARIO(face_left_out)
{
	stage(CORE, NULL);
	bare_texture(GL_TEXTURE_CUBE_MAP);
	for (int face = 0; face < 6; face++)
		specify(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, SIDE,
			face == 3 ? NULL : pixels);
	if (!bad)
		glTexSubImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 0, 0, 1, 1,
				GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	for (int face = 0; face < 6; face++)
		glGetTexImage(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA,
			      GL_UNSIGNED_BYTE, pixels);
}

/* The argument is the number of undefined stripes. */
SCENARIO(many_stripes)
{
	int count = (int)strtol(argument, NULL, 10);
	GLuint texture;

	stage(CORE, NULL);
	texture = bare_texture(GL_TEXTURE_2D);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2 * count, SIDE);
	for (int i = 0; i < count; i++)
		glTexSubImage2D(GL_TEXTURE_2D, 0, 2 * i, 0, 1, SIDE, GL_RGBA,
				GL_UNSIGNED_BYTE, pixels);
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	read_pixels(0, SIDE);
}

SCENARIO(new_pbuffer)
{
	make_current_with_pbuffer();
	if (!bad)
		glClear(GL_COLOR_BUFFER_BIT);
	/* This does nothing to a pbuffer. */
	eglSwapBuffers(display, eglGetCurrentSurface(EGL_DRAW));
	read_pixels(0, SIDE);
}
