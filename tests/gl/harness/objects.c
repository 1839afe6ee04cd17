// SPDX-License-Identifier: MIT
#include "objects.h"

/* @bind makes the object of `name`, and then unbinds it. */
#define GENERATED(id, Singular, Plural, ...)            \
	static uintptr_t make_##id(void)                \
	{                                               \
		GLuint name;                            \
                                                        \
		glGen##Plural(1, &name);                \
		__VA_ARGS__;                            \
		return name;                            \
	}                                               \
	static void delete_##id(uintptr_t name)         \
	{                                               \
		glDelete##Plural(1, &(GLuint){ name }); \
	}                                               \
	static bool is_##id(uintptr_t name)             \
	{                                               \
		return glIs##Singular(name);            \
	}

#define BY_TARGET(bind, target, query)      \
	GLuint before = get_integer(query); \
	bind(target, name);                 \
	bind(target, before)

GENERATED(buffer, Buffer, Buffers,
	  BY_TARGET(glBindBuffer, GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING))
GENERATED(texture, Texture, Textures,
	  BY_TARGET(glBindTexture, GL_TEXTURE_3D, GL_TEXTURE_BINDING_3D))
GENERATED(renderbuffer, Renderbuffer, Renderbuffers,
	  glBindRenderbuffer(GL_RENDERBUFFER, name),
	  glBindRenderbuffer(GL_RENDERBUFFER, 0))
GENERATED(framebuffer, Framebuffer, Framebuffers,
	  BY_TARGET(glBindFramebuffer, GL_READ_FRAMEBUFFER,
		    GL_READ_FRAMEBUFFER_BINDING))
GENERATED(array, VertexArray, VertexArrays, glBindVertexArray(name),
	  glBindVertexArray(current->vertex_array))
GENERATED(sampler, Sampler, Samplers, (void)0)
GENERATED(query, Query, Queries, glBeginQuery(GL_ANY_SAMPLES_PASSED, name),
	  glEndQuery(GL_ANY_SAMPLES_PASSED))
GENERATED(arb_program, ProgramARB, ProgramsARB,
	  glBindProgramARB(GL_VERTEX_PROGRAM_ARB, name),
	  glBindProgramARB(GL_VERTEX_PROGRAM_ARB, 0))
GENERATED(pipeline, ProgramPipeline, ProgramPipelines,
	  glBindProgramPipeline(name), glBindProgramPipeline(0))
GENERATED(feedback, TransformFeedback, TransformFeedbacks,
	  BY_TARGET(glBindTransformFeedback, GL_TRANSFORM_FEEDBACK,
		    GL_TRANSFORM_FEEDBACK_BINDING))

#define RETURNED(id, type, make, delete, is)      \
	static uintptr_t make_##id(void)          \
	{                                         \
		return (uintptr_t)make;           \
	}                                         \
	static void delete_##id(uintptr_t number) \
	{                                         \
		type name = (type)number;         \
                                                  \
		delete;                           \
	}                                         \
	static bool is_##id(uintptr_t name)       \
	{                                         \
		return is((type)name);            \
	}

RETURNED(sync, GLsync, glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
	 glDeleteSync(name), glIsSync)
RETURNED(shader, GLuint, glCreateShader(GL_VERTEX_SHADER), glDeleteShader(name),
	 glIsShader)
RETURNED(program, GLuint, glCreateProgram(), glDeleteProgram(name), glIsProgram)
RETURNED(list, GLuint, glGenLists(1), glDeleteLists(name, 1), glIsList)

#define ROW(id, type, apis, shared)                                      \
	{                                                                \
#id, type, apis, shared, make_##id, delete_##id, is_##id \
	}

const struct object_type object_types[] = {
	ROW(buffer, GL_BUFFER, EVERY_API, true),
	ROW(texture, GL_TEXTURE, EVERY_API, true),
	ROW(renderbuffer, GL_RENDERBUFFER, EVERY_API, true),
	ROW(framebuffer, GL_FRAMEBUFFER, EVERY_API, false),
	ROW(array, GL_VERTEX_ARRAY, EVERY_API, false),
	ROW(sampler, GL_SAMPLER, EVERY_API, true),
	ROW(query, GL_QUERY, EVERY_API, false),
	ROW(sync, GL_SYNC_FENCE, EVERY_API, true),
	ROW(shader, GL_SHADER, EVERY_API, true),
	ROW(program, GL_PROGRAM, EVERY_API, true),
	ROW(arb_program, GL_VERTEX_PROGRAM_ARB, COMPAT, true),
	ROW(pipeline, GL_PROGRAM_PIPELINE, EVERY_API, false),
	ROW(feedback, GL_TRANSFORM_FEEDBACK, EVERY_API, false),
	ROW(list, GL_DISPLAY_LIST, COMPAT, true),
	{ 0 },
};

GLuint texture_create(GLsizei side)
{
	GLuint name;

	glGenTextures(1, &name);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	return name;
}

GLuint renderbuffer_create(GLsizei side)
{
	GLuint name;

	glGenRenderbuffers(1, &name);
	glBindRenderbuffer(GL_RENDERBUFFER, name);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, side, side);
	return name;
}

GLuint framebuffer_create(void)
{
	GLuint name;

	glGenFramebuffers(1, &name);
	glBindFramebuffer(GL_FRAMEBUFFER, name);
	return name;
}
