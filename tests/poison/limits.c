// SPDX-License-Identifier: MIT
#include "support.h"

/* The last command went beyond a portable limit, and no other. */
static void require_refused(bool refused)
{
	REQUIRE(glGetError() == (refused ? GL_INVALID_VALUE : GL_NO_ERROR));
}

SCENARIO(print_limits)
{
	static const GLenum queries[] = {
		GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT,
		GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT,
		GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT,
		GL_MAX_UNIFORM_BLOCK_SIZE,
		GL_MAX_TEXTURE_BUFFER_SIZE,
		GL_MAX_TEXTURE_SIZE,
		GL_MAX_3D_TEXTURE_SIZE,
		GL_MAX_CUBE_MAP_TEXTURE_SIZE,
		GL_MAX_ARRAY_TEXTURE_LAYERS,
		GL_MAX_RENDERBUFFER_SIZE,
	};

	if (!api_is("compat"))
		stage_api(NULL);
	for (size_t i = 0; i < LENGTH(queries); i++) {
		GLint64 wide = -1;
		GLfloat real = -1;

		glGetInteger64v(queries[i], &wide);
		glGetFloatv(queries[i], &real);
		REQUIRE(wide == integer(queries[i]) && real == (GLfloat)wide);
		printf("%d\n", integer(queries[i]));
	}
}

static GLint64 start_of(GLenum query, GLuint index)
{
	GLint64 start = -1;

	glGetInteger64i_v(query, index, &start);
	return start;
}

SCENARIO(packed_offsets)
{
	static const GLenum targets[][2] = {
		{ GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_START },
		{ GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_START },
	};
	GLuint buffer;

	stage_api(NULL);
	buffer = buffer_of(GL_ARRAY_BUFFER, 4096, NULL);
	for (size_t i = 0; i < LENGTH(targets); i++) {
		glBindBufferRange(targets[i][0], 1, buffer, 512, 16);
		require_refused(false);
		glBindBufferRange(targets[i][0], 1, buffer, 128, 16);
		require_refused(bad);
		REQUIRE(start_of(targets[i][1], 1) == (bad ? 512 : 128));
		glBindBufferRange(targets[i][0], 1, 0, 128, 16);
		require_refused(false);
	}
	glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 0, buffer, 4, 4);
	glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 4, 4);
	new_texture(GL_TEXTURE_BUFFER);
	glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 256, 16);
	require_refused(false);
	glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 64, 16);
	require_refused(bad);
	if (api_is("es"))
		return;
	glTextureBufferRange(integer(GL_TEXTURE_BINDING_BUFFER), GL_R8, buffer,
			     64, 16);
	require_refused(bad);
	glBindBuffersRange(GL_UNIFORM_BUFFER, 2, 2,
			   (GLuint[]){ buffer, buffer },
			   (GLintptr[]){ 32, 768 }, (GLsizeiptr[]){ 16, 16 });
	require_refused(bad);
	REQUIRE(start_of(GL_UNIFORM_BUFFER_START, 2) == (bad ? 0 : 32));
	REQUIRE(start_of(GL_UNIFORM_BUFFER_START, 3) == 768);
}

static void level_of(GLenum target, GLint level, GLsizei width, GLsizei height)
{
	glTexImage2D(target, level, GL_RGBA, width, height, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
}

/* For OpenGL ES 3, or OpenGL 3. */
SCENARIO(large_images)
{
	GLsizei most = api_is("es") ? 2048 : 1024;
	GLint width = -1;

	stage_api(NULL);
	for (GLsizei more = 0; more < 2; more++) {
		new_texture(GL_TEXTURE_2D);
		level_of(GL_TEXTURE_2D, 0, 1, most + more);
		require_refused(bad && more);
		level_of(GL_TEXTURE_2D, 2, most / 4 + more, 1);
		require_refused(bad && more);
		glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, most + more, 1);
		require_refused(bad && more);
		new_texture(GL_TEXTURE_3D);
		glTexStorage3D(GL_TEXTURE_3D, 1, GL_R8, 1, 1, 256 + more);
		require_refused(bad && more);
		new_texture(GL_TEXTURE_2D_ARRAY);
		glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_R8, 300, 1,
			       256 + more);
		require_refused(bad && more);
		glRenderbufferStorage(GL_RENDERBUFFER, GL_R8, most + more, 1);
		require_refused(bad && more);
		if (api_is("es"))
			continue;
		level_of(GL_PROXY_TEXTURE_2D, 0, most + more, 1);
		glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0,
					 GL_TEXTURE_WIDTH, &width);
		require_refused(false);
		REQUIRE(width == (bad && more ? 0 : most + more));
	}
}

static bool links_with_block(GLuint program, int vectors)
{
	GLuint shader = glCreateShader(GL_COMPUTE_SHADER);
	GLint linked = -1;
	char *source;

	REQUIRE(asprintf(&source,
			 "#version %s\nlayout(local_size_x = 1) in; "
			 "layout(std140) uniform B { vec4 v[%d]; }; "
			 "buffer O { vec4 o; }; void main() { o = v[7]; }",
			 api_is("es") ? "310 es" : "450", vectors) > 0);
	glShaderSource(shader, 1, (const char **)&source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glLinkProgram(program);
	glDetachShader(program, shader);
	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	free(source);
	return linked;
}

SCENARIO(large_block)
{
	GLuint program;
	GLsizei written = -1;
	GLint length = -1;
	char log[200] = "";

	stage_api(NULL);
	program = glCreateProgram();
	REQUIRE(links_with_block(program, 1025) == !bad && !glGetError());
	glGetProgramiv(program, GL_INFO_LOG_LENGTH, &length);
	glGetProgramInfoLog(program, sizeof(log), &written, log);
	REQUIRE(!bad || (strstr(log, "GL_MAX_UNIFORM_BLOCK_SIZE of 16384") &&
			 length == written + 1));
	glUseProgram(program);
	REQUIRE(glGetError() == (bad ? GL_INVALID_OPERATION : GL_NO_ERROR));

	REQUIRE(links_with_block(program, 1024));
	glGetProgramInfoLog(program, sizeof(log), NULL, log);
	REQUIRE(!strstr(log, "GL_MAX_UNIFORM_BLOCK_SIZE"));
}
