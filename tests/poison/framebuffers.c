// SPDX-License-Identifier: MIT
/* Invalidations, and what poisoning must leave alone. */
#include "support.h"

#define LAST_QUERY 0x9500 /* Mesa 22.3 crashes on some later ones. */

static const uint32_t greens[SIDE * SIDE] = { [0 ... SIDE * SIDE - 1] = GREEN };

static GLuint green_texture(void)
{
	GLuint texture = new_texture(GL_TEXTURE_2D);

	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, greens);
	return texture;
}

/* All that would keep a clear or an upload from doing its work. */
static void set_obstacles(void)
{
	glEnable(GL_SCISSOR_TEST);
	glScissor(7, 7, 1, 1);
	glEnable(GL_RASTERIZER_DISCARD);
	glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
	glColorMaski(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
	glDepthMask(GL_FALSE);
	glStencilMaskSeparate(GL_FRONT, 0x10);
	glClearStencil(3);
	glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
	glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 20);
	glPixelStorei(GL_UNPACK_SKIP_ROWS, 1000);
}

SCENARIO(invalidated_attachments)
{
	const GLenum second = GL_COLOR_ATTACHMENT1;

	stage_api(NULL);
	attach(GL_COLOR_ATTACHMENT0, green_texture(), 0);
	attach(second, green_texture(), 0);
	set_obstacles();
	glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, &second, 2, 2, 3, 3);
	REQUIRE(pixel_at(3, 3) == GREEN);
	glReadBuffer(second);
	REQUIRE(pixel_at(2, 2) == (bad ? MAGENTA : GREEN));
	REQUIRE(pixel_at(4, 4) == (bad ? MAGENTA : GREEN));
	REQUIRE(pixel_at(1, 2) == GREEN && pixel_at(5, 4) == GREEN);

	/* Mesa 25 may give a whole image new memory. */
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
	glInvalidateFramebuffer(GL_READ_FRAMEBUFFER, 1, &second);
	REQUIRE((pixel_at(0, 0) == MAGENTA) == bad);
	REQUIRE(!integer(GL_DRAW_FRAMEBUFFER_BINDING) && !glGetError());
}

SCENARIO(depth_alone_is_invalidated)
{
	const GLenum depth = GL_DEPTH_ATTACHMENT;
	GLuint texture = new_texture(GL_TEXTURE_2D), both = 0;

	glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH24_STENCIL8, SIDE, SIDE);
	stage(CORE, context);
	attach(GL_DEPTH_STENCIL_ATTACHMENT, texture, 0);
	glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 9);
	set_obstacles();
	glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &depth);
	glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &both);
	REQUIRE((both & 0xff) == 9 && (both >> 28 == 0) == bad);
}

SCENARIO(invalidated_texels)
{
	GLuint texture;

	stage(CORE, NULL);
	texture = green_texture();
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	glInvalidateTexSubImage(texture, 0, 1, 1, 0, 2, 2, 1);
	REQUIRE(pixel_at(2, 2) == (bad ? MAGENTA : GREEN));
	REQUIRE(pixel_at(3, 2) == GREEN && pixel_at(0, 0) == GREEN);
	glInvalidateTexImage(texture, 0);
	REQUIRE(pixel_at(7, 7) == (bad ? MAGENTA : GREEN));
}

SCENARIO(what_has_data_or_fails_is_left_alone)
{
	GLuint texture;

	stage_api(NULL);
	texture = green_texture();
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 7, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	REQUIRE(glGetError() == GL_INVALID_VALUE && pixel_at(0, 0) == GREEN);
	if (api_is("compat")) {
		glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0,
			     GL_RGBA, GL_UNSIGNED_BYTE, NULL);
		glNewList(1, GL_COMPILE);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, NULL);
		glEndList();
		REQUIRE(pixel_at(0, 0) == GREEN);
	}
	buffer_of(GL_PIXEL_UNPACK_BUFFER, sizeof(greens), greens);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	REQUIRE(pixel_at(0, 0) == GREEN);

	/* Poisoning this unbinds the buffer in Mesa. */
	new_texture(GL_TEXTURE_2D);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_COMPRESSED_RGB8_ETC2, 4, 4);
	glBindTexture(GL_TEXTURE_2D, texture);
	glClear(GL_COLOR_BUFFER_BIT);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, GL_RGBA,
			GL_UNSIGNED_BYTE, NULL);
	REQUIRE(pixel_at(0, 0) == GREEN && !glGetError());
}

SCENARIO(a_list_records_no_poison)
{
	GLuint texture;

	stage(COMPAT, NULL);
	texture = new_texture(GL_TEXTURE_2D);
	glNewList(1, GL_COMPILE);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIDE, SIDE);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIDE, SIDE);
	glEndList();
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	REQUIRE(pixel_at(0, 0) == (bad ? MAGENTA : 0));
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, GL_RGBA,
			GL_UNSIGNED_BYTE, greens);
	glCallList(1);
	REQUIRE(pixel_at(0, 0) == GREEN && !glGetError());
}

struct state {
	GLint64 plain[LAST_QUERY][4];
	GLint indexed[2][2][4];
};

static void read_state(struct state *state)
{
	memset(state, 0, sizeof(*state));
	for (GLenum query = 0; query < LAST_QUERY; query++) {
		GLint64 values[256] = { 0 };

		/* The time and the free memory change anyway. */
		if (query == GL_TIMESTAMP || query >> 4 == 0x904 ||
		    query >> 4 == 0x87f)
			continue;
		glGetInteger64v(query, values);
		memcpy(state->plain[query], values, sizeof(state->plain[0]));
	}
	for (GLuint i = 0; i < 2; i++) {
		glGetIntegeri_v(GL_COLOR_WRITEMASK, i, state->indexed[i][0]);
		glGetIntegeri_v(GL_SCISSOR_BOX, i, state->indexed[i][1]);
	}
	glGetError();
}

static void GLAPIENTRY count_message(GLenum source, GLenum type, GLuint id,
				     GLenum severity, GLsizei length,
				     const GLchar *text, const void *count)
{
	*(int *)count += type == GL_DEBUG_TYPE_ERROR;
}

SCENARIO(state_stays)
{
	const GLenum points[] = { GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
				  GL_DEPTH_STENCIL_ATTACHMENT };
	static struct state before, after;
	GLuint depth;
	int messages = 0;

	stage_api(NULL);
	attach(GL_COLOR_ATTACHMENT1, green_texture(), 0);
	glGenRenderbuffers(1, &depth);
	glBindRenderbuffer(GL_RENDERBUFFER, depth);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, points[2], GL_RENDERBUFFER,
				  depth);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, SIDE, SIDE);
	new_texture(GL_TEXTURE_2D);
	new_texture(GL_TEXTURE_CUBE_MAP);
	set_obstacles();
	glDebugMessageCallback(count_message, &messages);
	read_state(&before);

	glEnable(GL_DEBUG_OUTPUT);
	glEnable(GL_NONE);
	glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RGB8_ETC2, 8, 8);
	glTexImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, GL_RGB, 3, 3, 0, GL_RGB,
		     GL_UNSIGNED_BYTE, NULL);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, SIDE, SIDE);
	glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 3, points, 1, 1, 2, 2);
	glInvalidateFramebuffer(GL_FRAMEBUFFER, 3, points);
	glDisable(GL_DEBUG_OUTPUT);
	REQUIRE(glGetError() == GL_INVALID_ENUM && messages == 1);

	read_state(&after);
	for (GLenum query = 0; query < LAST_QUERY; query++)
		if (memcmp(before.plain[query], after.plain[query],
			   sizeof(before.plain[0])) != 0)
			fprintf(stderr, "%#x has changed\n", query);
	REQUIRE(!memcmp(&before, &after, sizeof(before)));
}
