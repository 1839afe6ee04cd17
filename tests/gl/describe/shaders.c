// SPDX-License-Identifier: MIT
/* The blocks, textures and attachments that draws and dispatches reach. */
#include <stdio.h>

#include "expect.h"

#define POINT "draw glDrawArrays\nmode 0, 1 vertices from 0\n"

static const char no_inputs[] = "void main() { gl_Position = vec4(0); }";

static void draw_point(void)
{
	glDrawArrays(GL_POINTS, 0, 1);
}

TEST(uniform_blocks, EVERY_API, ALL)
{
	GLuint program = program_use(
		no_inputs,
		"layout(std140) uniform Look { vec4 tint; float gain; }; out vec4 o; void main() { o = tint * gain; }");
	GLuint buffer = labelled_buffer(GL_UNIFORM_BUFFER, "look", 300, NULL);

	frame_create();
	EXPECT(draw_point(),
	       POINT "uniforms 0 Look: R +0, 0 bytes, needs 32\n" FRAME);
	glUniformBlockBinding(program, 0, 2);
	glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffer);
	EXPECT(draw_point(),
	       POINT "uniforms 2 Look: R look +0, 300 bytes, needs 32\n" FRAME);
	glBindBufferRange(GL_UNIFORM_BUFFER, 2, buffer, 256, 100);
	EXPECT(draw_point(), POINT
	       "uniforms 2 Look: R look +256, 100 bytes, needs 32\n" FRAME);
}

#define WRITTEN                                            \
	"storage 1 Out: RW? data +0, 256 bytes, needs 4\n" \
	"counters 2: RW? data +8, 16 bytes, needs 8\n"

TEST(dispatches, EVERY_API, ALL)
{
	const GLuint groups[] = { 9, 1, 2, 3 };
	GLuint data = labelled_buffer(GL_COPY_READ_BUFFER, "data", 256, NULL);

	glUseProgram(stage_create(
		GL_COMPUTE_SHADER,
		"layout(local_size_x = 1) in;"
		"layout(std430, binding = 1) buffer Out { uint n; uint rest[]; };"
		"layout(binding = 2, offset = 4) uniform atomic_uint counter;"
		"void main() { rest[0] = n + atomicCounterIncrement(counter); }"));
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, data);
	glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 2, data, 8, 16);
	EXPECT(glDispatchCompute(2, 3, 1),
	       "dispatch glDispatchCompute, 2x3x1\n" WRITTEN);
	labelled_buffer(GL_DISPATCH_INDIRECT_BUFFER, "groups", sizeof(groups),
			groups);
	EXPECT(glDispatchComputeIndirect(4),
	       "dispatch glDispatchComputeIndirect, 1x2x3\n"
	       "indirect: R groups +4, 12 bytes\n" WRITTEN);
}

/* One at a time: the order of a program's blocks differs between machines. */
TEST(sizes_of_storage_blocks, EVERY_API, ALL)
{
	static const struct {
		const char *members, *use;
		int needs;
	} blocks[] = {
		{ "float a[5];", "a[4] = 1.0", 20 },
		{ "S b[3];", "b[2].f[1] = 1.0", 84 },
		{ "mat2x3 c;", "c[1].z = 1.0", 28 },
		{ "float e; S d[];", "e = d[1].f[0]", 4 },
	};
	char source[256], expected[128];

	for (size_t i = 0; i < sizeof(blocks) / sizeof(*blocks); i++) {
		snprintf(source, sizeof(source),
			 "layout(local_size_x = 1) in;"
			 "struct S { vec3 v; float f[2]; };"
			 "layout(std430, binding = %zu) buffer B { %s };"
			 "void main() { %s; }",
			 i, blocks[i].members, blocks[i].use);
		snprintf(expected, sizeof(expected),
			 "dispatch glDispatchCompute, 0x0x0\n"
			 "storage %zu B: RW? +0, 0 bytes, needs %d\n",
			 i, blocks[i].needs);
		glUseProgram(stage_create(GL_COMPUTE_SHADER, source));
		EXPECT(glDispatchCompute(0, 0, 0), expected);
	}
}

TEST(sampled_levels, EVERY_API, ALL)
{
	GLuint program = program_use(
		no_inputs,
		"uniform sampler2D maps[2]; out vec4 o; void main() { o = texture(maps[0], vec2(0)) + texture(maps[1], vec2(0)); }");
	GLuint sampler;

	frame_create();
	glUniform1iv(glGetUniformLocation(program, "maps"), 2,
		     (GLint[]){ 1, 5 });
	glActiveTexture(GL_TEXTURE5);
	labelled_texture(GL_TEXTURE_2D, "rock");
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	glActiveTexture(GL_TEXTURE0);
	EXPECT(draw_point(),
	       POINT "sampler 5 maps[1]: - rock, level 0 to 3, 8x4x1\n" FRAME);
	CHECK_EQ(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE0);
	glActiveTexture(GL_TEXTURE5);
	glGenerateMipmap(GL_TEXTURE_2D);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
	EXPECT(draw_point(),
	       POINT "sampler 5 maps[1]: R rock, level 1 to 2, 4x2x1\n" FRAME);
	glGenSamplers(1, &sampler);
	glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glBindSampler(5, sampler);
	EXPECT(draw_point(),
	       POINT "sampler 5 maps[1]: R rock, level 1, 4x2x1\n" FRAME);
}

TEST(an_attachment_changes_between_draws, EVERY_API, ALL)
{
	GLuint texture = labelled_texture(GL_TEXTURE_2D, "old");

	frame_create();
	program_use(no_inputs, "out vec4 o; void main() { o = vec4(1); }");
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 4, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
	for (int i = 0; i < 2; i++)
		EXPECT(draw_point(), POINT "attachment 0: W old, 8x4x1\n");
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	EXPECT(draw_point(), POINT "attachment 0: W old, 2x2x1\n");
	glObjectLabel(GL_TEXTURE, texture, -1, "new");
	EXPECT(draw_point(), POINT "attachment 0: W new, 2x2x1\n");
}

TEST(a_deleted_texture_whose_name_is_reused, EVERY_API, ALL, .names = "reuse")
{
	struct context *first = current;
	GLuint name = labelled_texture(GL_TEXTURE_2D, "old");

	frame_create();
	program_use(
		no_inputs,
		"uniform sampler2D map; out vec4 o; void main() { o = texture(map, vec2(0)); }");
	glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 4, 4);
	context_create_shared();
	glDeleteTextures(1, &name);
	CHECK_EQ(labelled_texture(GL_TEXTURE_2D, "new"), name);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
	context_use(first);
	EXPECT(draw_point(),
	       POINT "sampler 0 map: R old, level 0 to 1, 4x4x1\n" FRAME);
}

TEST(pipelines_texels_and_images, EVERY_API, ALL)
{
	GLuint texels = labelled_buffer(GL_TEXTURE_BUFFER, "texels", 256, NULL);
	GLuint layers = labelled_texture(GL_TEXTURE_2D_ARRAY, "layers");
	GLuint pipeline;

	frame_create();
	glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_R32F, 4, 4, 3);
	glBindImageTexture(1, layers, 1, GL_FALSE, 2, GL_WRITE_ONLY, GL_R32F);
	glActiveTexture(GL_TEXTURE2);
	labelled_texture(GL_TEXTURE_BUFFER, "table");
	glTexBufferRange(GL_TEXTURE_BUFFER, GL_R32F, texels, 64, 32);
	glActiveTexture(GL_TEXTURE0);

	glGenProgramPipelines(1, &pipeline);
	glBindProgramPipeline(pipeline);
	glUseProgramStages(
		pipeline, GL_VERTEX_SHADER_BIT,
		stage_create(
			GL_VERTEX_SHADER,
			"out gl_PerVertex { vec4 gl_Position; };"
			"layout(binding = 2) uniform highp samplerBuffer table;"
			"void main() { gl_Position = texelFetch(table, 0); }"));
	glUseProgramStages(
		pipeline, GL_FRAGMENT_SHADER_BIT,
		stage_create(
			GL_FRAGMENT_SHADER,
			"layout(r32f, binding = 1) uniform writeonly highp image2D to;"
			"void main() { imageStore(to, ivec2(0), vec4(1)); }"));
	EXPECT(draw_point(), POINT
	       "sampler 2 table: R texels +64, 32 bytes\n"
	       "image 1 to: W layers, level 1, 2x2x3, 2x2x1 at 0 0 2\n" FRAME);
}

TEST(attachments, EVERY_API, ALL)
{
	GLuint cube = labelled_texture(GL_TEXTURE_CUBE_MAP, "cube");
	GLuint depth = labelled_texture(GL_TEXTURE_2D, "z");

	program_use(no_inputs, "out vec4 o; void main() { o = vec4(1); }");
	frame_create();
	glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_RGBA8, 16, 16);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH24_STENCIL8, 8, 8);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1,
			       GL_TEXTURE_CUBE_MAP_POSITIVE_Y, cube, 1);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
			       GL_TEXTURE_2D, depth, 0);
	EXPECT(draw_point(), POINT FRAME
	       "attachment 1: - cube, level 1, 8x8x6, 8x8x1 at 0 0 2\n"
	       "attachment: - z depth, 8x8x1\n"
	       "attachment: - z stencil, 8x8x1\n");

	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1,
			       GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, cube, 1);
	glDrawBuffers(2, (GLenum[]){ GL_NONE, GL_COLOR_ATTACHMENT1 });
	glEnablei(GL_BLEND, 1);
	glBlendFunc(GL_ONE, GL_ONE);
	glEnable(GL_DEPTH_TEST);
	glDepthMask(GL_FALSE);
	glEnable(GL_STENCIL_TEST);
	glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_INCR);
	EXPECT(draw_point(),
	       POINT "attachment 0: - frame, 8x8x1\n"
		     "attachment 1: RW cube, level 1, 8x8x6, 8x8x1 at 0 0 5\n"
		     "attachment: R z depth, 8x8x1\n"
		     "attachment: W z stencil, 8x8x1\n");

	glEnable(GL_SCISSOR_TEST);
	glScissor(-2, 3, 6, 100);
	EXPECT(glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
		       GL_STENCIL_BUFFER_BIT),
	       "clear glClear\n"
	       "attachment 1: W cube, level 1, 8x8x6, 4x5x1 at 0 3 5\n"
	       "attachment: W z stencil, 8x8x1, 4x5x1 at 0 3 0\n");
}

TEST(a_surface, EVERY_API, ALL)
{
	const EGLint wanted[] = {
		EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
		EGL_OPENGL_BIT,	  EGL_DEPTH_SIZE,  24,
		EGL_NONE
	};
	const EGLint size[] = { EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE };
	EGLSurface surface;
	EGLConfig config;
	EGLint count;

	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	CHECK(eglMakeCurrent(display, surface, surface, current->egl));
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	EXPECT(glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
		       GL_STENCIL_BUFFER_BIT),
	       "clear glClear\n"
	       "attachment: W surface\n"
	       "attachment: W surface depth\n");
}

TEST(robust_access, CORE, ALL)
{
	const EGLint wanted[] = { EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE,
				  EGL_NONE };

	EXPECT(glTextureBarrier(), "texture-barrier glTextureBarrier\n");
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			     eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL,
					      wanted)));
	EXPECT(glTextureBarrier(),
	       "texture-barrier glTextureBarrier, robust\n");
}
