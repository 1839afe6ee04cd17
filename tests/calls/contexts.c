// SPDX-License-Identifier: MIT
/*
 * Objects in the wrong context, and what only looks like that. The case's own
 * context makes the object, and a second one uses it.
 */
#include <EGL/egl.h>

#include "cases.h"

static void *second;

static void enter(void *share)
{
	second = platform_context(share);
	platform_make_current(second);
}

static void leave(void)
{
	platform_make_current(context);
	platform_destroy_context(second);
}

static GLuint generate(void (*command)(GLsizei, GLuint *))
{
	GLuint name;

	command(1, &name);
	return name;
}

static void generate_shared(GLsizei n, GLuint *names)
{
	((PFNGLGENFRAMEBUFFERSPROC)eglGetProcAddress("glGenFramebuffersEXT"))(
		n, names);
}

static void fill_texture(void)
{
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, "rgba");
}

static GLuint filled_texture(void)
{
	GLuint texture = bound_texture();

	fill_texture();
	return texture;
}

/* Each deletes its object, or a later case would find it among those gone. */
#define USED_ELSEWHERE(title, share, make, use, delete) \
	CASE(title)                                     \
	{                                               \
		__auto_type name = make;                \
                                                        \
		enter(share);                           \
		use;                                    \
		leave();                                \
		delete;                                 \
	}

USED_ELSEWHERE(foreign_array, context, generate(glGenVertexArrays),
	       glBindVertexArray(name), glDeleteVertexArrays(1, &name))
USED_ELSEWHERE(foreign_framebuffer, context, generate(glGenFramebuffers),
	       glBindFramebuffer(GL_FRAMEBUFFER, name),
	       glDeleteFramebuffers(1, &name))
USED_ELSEWHERE(foreign_query, context, generate(glGenQueries),
	       glBeginQuery(GL_ANY_SAMPLES_PASSED, name),
	       glDeleteQueries(1, &name))
USED_ELSEWHERE(foreign_pipeline, context, generate(glGenProgramPipelines),
	       glBindProgramPipeline(name), glDeleteProgramPipelines(1, &name))
USED_ELSEWHERE(foreign_feedback, context, generate(glGenTransformFeedbacks),
	       glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, name),
	       glDeleteTransformFeedbacks(1, &name))

USED_ELSEWHERE(unshared_texture, NULL, filled_texture(),
	       glBindTexture(GL_TEXTURE_2D, name), glDeleteTextures(1, &name))
USED_ELSEWHERE(unshared_texture_filled, NULL, generate(glGenTextures),
	       (glBindTexture(GL_TEXTURE_2D, name), fill_texture()),
	       glDeleteTextures(1, &name))
USED_ELSEWHERE(unshared_buffer, NULL, bound_buffer(GL_ARRAY_BUFFER, 4),
	       glBindBuffer(GL_ARRAY_BUFFER, name), glDeleteBuffers(1, &name))
USED_ELSEWHERE(unshared_block, NULL, bound_buffer(GL_ARRAY_BUFFER, 4),
	       glBindBufferBase(GL_UNIFORM_BUFFER, 0, name),
	       glDeleteBuffers(1, &name))
USED_ELSEWHERE(unshared_named_buffer, NULL, bound_buffer(GL_ARRAY_BUFFER, 4),
	       glNamedBufferSubData(name, 0, 1, ""), glDeleteBuffers(1, &name))
USED_ELSEWHERE(unshared_program, NULL, glCreateProgram(), glUseProgram(name),
	       glDeleteProgram(name))
USED_ELSEWHERE(unshared_shader, NULL, glCreateShader(GL_VERTEX_SHADER),
	       glCompileShader(name), glDeleteShader(name))
USED_ELSEWHERE(unshared_sampler, NULL, generate(glGenSamplers),
	       glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, GL_NEAREST),
	       glDeleteSamplers(1, &name))
USED_ELSEWHERE(unshared_sync, NULL,
	       glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
	       glClientWaitSync(name, 0, 0), glDeleteSync(name))
USED_ELSEWHERE(unshared_list, NULL, glGenLists(1), glCallList(name),
	       glDeleteLists(name, 1))

CASE(framebuffer_of_a_destroyed_context)
{
	GLuint name;

	enter(context);
	name = generate(glGenFramebuffers);
	glBindFramebuffer(GL_FRAMEBUFFER, name);
	leave();
	glBindFramebuffer(GL_FRAMEBUFFER, name);
}

USED_ELSEWHERE(shared_texture, context, filled_texture(),
	       glBindTexture(GL_TEXTURE_2D, name), glDeleteTextures(1, &name))
USED_ELSEWHERE(shared_by_the_extension, context, generate(generate_shared),
	       glBindFramebuffer(GL_FRAMEBUFFER, name),
	       glDeleteFramebuffers(1, &name))
USED_ELSEWHERE(one_in_each, context, generate(glGenVertexArrays),
	       glBindVertexArray(generate(glGenVertexArrays)),
	       glDeleteVertexArrays(1, &name))
USED_ELSEWHERE(only_asked_about, context, generate(glGenVertexArrays),
	       glIsVertexArray(name), glDeleteVertexArrays(1, &name))
USED_ELSEWHERE(made_up_and_filled, NULL, filled_texture(),
	       (glBindTexture(GL_TEXTURE_2D, name), fill_texture()),
	       glDeleteTextures(1, &name))
USED_ELSEWHERE(made_up_buffer, NULL, bound_buffer(GL_ARRAY_BUFFER, 4),
	       (glBindBuffer(GL_ARRAY_BUFFER, name),
		glBufferData(GL_ARRAY_BUFFER, 8, NULL, GL_STATIC_DRAW)),
	       glDeleteBuffers(1, &name))
USED_ELSEWHERE(made_up_like_others, NULL, filled_texture(),
	       (glBindTexture(GL_TEXTURE_2D, name + 100),
		glBindTexture(GL_TEXTURE_2D, name)),
	       glDeleteTextures(1, &name))
USED_ELSEWHERE(made_up_list, NULL, glGenLists(1),
	       (glNewList(name, GL_COMPILE), glEndList(), glCallList(name)),
	       glDeleteLists(name, 1))

CASE(made_up_in_both)
{
	glBindTexture(GL_TEXTURE_2D, 7);
	enter(NULL);
	glBindTexture(GL_TEXTURE_2D, 7);
	leave();
}

static void bind_deleted_texture(void)
{
	GLuint texture = bound_texture();

	glDeleteTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
}

USED_ELSEWHERE(stale_here, NULL, filled_texture(), bind_deleted_texture(),
	       glDeleteTextures(1, &name))
