// SPDX-License-Identifier: MIT
/* The commands that allocate, fill, copy and read buffers and images. */
#include "expect.h"

TEST(buffers, DESKTOP, ALL)
{
	GLuint from = labelled_buffer(GL_COPY_READ_BUFFER, "from", 0, NULL);
	GLuint to = labelled_buffer(GL_COPY_WRITE_BUFFER, "to", 0, NULL);

	memory[0] = 42;
	EXPECT(glBufferData(GL_COPY_WRITE_BUFFER, 64, NULL, GL_STATIC_DRAW),
	       "allocate glBufferData\n"
	       "direct: D to +0, 64 bytes\n");
	EXPECT(glNamedBufferStorage(from, 32, memory,
				    GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT),
	       "upload glNamedBufferStorage\n"
	       "direct: DW from +0, 32 bytes\n");
	EXPECT(glNamedBufferSubData(to, 8, 4, memory),
	       "upload glNamedBufferSubData\n"
	       "direct: W to +8, 4 bytes\n");
	CHECK(glMapNamedBufferRange(from, 4, 8,
				    GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT));
	EXPECT(glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0,
				   16, 12),
	       "copy glCopyBufferSubData\n"
	       "direct: R from +0, 12 bytes, mapped 4+8, starts with 42\n"
	       "direct: W to +16, 12 bytes\n");
	EXPECT(glGetNamedBufferSubData(to, 60, 4, memory),
	       "read-back glGetNamedBufferSubData\n"
	       "direct: R to +60, 4 bytes, starts with 0\n");
	EXPECT(glClearNamedBufferSubData(to, GL_R8, 3, 5, GL_RED,
					 GL_UNSIGNED_BYTE, NULL),
	       "clear glClearNamedBufferSubData\n"
	       "direct: W to +3, 5 bytes\n");
	EXPECT(glInvalidateBufferData(to), "invalidate glInvalidateBufferData\n"
					   "direct: D to +0, 64 bytes\n");
	EXPECT_ERROR(glNamedBufferSubData(to, 64, 4, memory), GL_INVALID_VALUE,
		     "");
}

TEST(query_results, DESKTOP, ALL)
{
	GLuint query, results;

	glGenQueries(1, &query);
	glQueryCounter(query, GL_TIMESTAMP);
	EXPECT(glGetQueryObjectuiv(query, GL_QUERY_RESULT, memory), "");
	results = labelled_buffer(GL_QUERY_BUFFER, "results", 64, NULL);
	EXPECT(glGetQueryObjectuiv(query, GL_QUERY_RESULT, AT(4)),
	       "copy glGetQueryObjectuiv\n"
	       "query: W results +4, 4 bytes\n");
	EXPECT(glGetQueryBufferObjectui64v(query, results, GL_QUERY_RESULT, 16),
	       "copy glGetQueryBufferObjectui64v\n"
	       "query: W results +16, 8 bytes\n");
}

TEST(uploads, EVERY_API, ALL)
{
	labelled_texture(GL_TEXTURE_3D, "fog");
	EXPECT(glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB8, 4, 4, 4, 0, GL_RGB,
			    GL_UNSIGNED_BYTE, NULL),
	       "allocate glTexImage3D\n"
	       "direct: D fog, 4x4x4\n");
	/* A row has 5 * 3 bytes and one of padding, and an image three rows. */
	glPixelStorei(GL_UNPACK_ROW_LENGTH, 5);
	glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 3);
	glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
	glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
	glPixelStorei(GL_UNPACK_SKIP_IMAGES, 2);
	EXPECT(glTexSubImage3D(GL_TEXTURE_3D, 0, 1, 2, 0, 3, 2, 2, GL_RGB,
			       GL_UNSIGNED_BYTE, memory),
	       "upload glTexSubImage3D\n"
	       "pixels: R memory+115, 73 bytes\n"
	       "direct: W fog, 4x4x4, 3x2x2 at 1 2 0\n");

	labelled_texture(GL_TEXTURE_CUBE_MAP, "sky");
	labelled_buffer(GL_PIXEL_UNPACK_BUFFER, "staging", 256, NULL);
	EXPECT(glTexImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_X, 1, GL_RGB565, 2, 2,
			    0, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL),
	       "upload glTexImage2D\n"
	       "pixels: R staging +14, 16 bytes\n"
	       "direct: DW sky, level 1, 2x2x6, 2x2x1 at 0 0 1\n");

	labelled_texture(GL_TEXTURE_2D, "packed");
	EXPECT(glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RGB8_ETC2, 8, 8),
	       "allocate glTexStorage2D\n"
	       "direct: D packed, level 0 to 1, 8x8x1\n");
	EXPECT(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 4, 8,
					 GL_COMPRESSED_RGB8_ETC2, 16, AT(8)),
	       "upload glCompressedTexSubImage2D\n"
	       "pixels: R staging +8, 16 bytes\n"
	       "direct: W packed, 8x8x1, 4x8x1 at 4 0 0\n");
}

TEST(copies, EVERY_API, ALL)
{
	GLuint frame = frame_create(),
	       color = get_integer(GL_RENDERBUFFER_BINDING);
	GLuint copy = labelled_texture(GL_TEXTURE_2D, "copy");

	EXPECT(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8),
	       "allocate glRenderbufferStorage\n"
	       "direct: D frame, 8x8x1\n");
	EXPECT(glReadPixels(1, 2, 3, 4, GL_RGBA, GL_UNSIGNED_BYTE, memory),
	       "read-back glReadPixels\n"
	       "pixels: W memory+0, 48 bytes\n"
	       "attachment 0: R frame, 8x8x1, 3x4x1 at 1 2 0\n");
	EXPECT(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 4, 4, 0),
	       "copy glCopyTexImage2D\n"
	       "attachment 0: R frame, 8x8x1, 4x4x1 at 2 2 0\n"
	       "direct: DW copy, 4x4x1\n");
	EXPECT(glGenerateMipmap(GL_TEXTURE_2D),
	       "copy glGenerateMipmap\n"
	       "direct: R copy, 4x4x1\n"
	       "direct: DW copy, level 1 to 2, 2x2x1\n");
	EXPECT(glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 1, 0, 5, 6, 1, 2),
	       "copy glCopyTexSubImage2D\n"
	       "attachment 0: R frame, 8x8x1, 1x2x1 at 5 6 0\n"
	       "direct: W copy, level 1, 2x2x1, 1x2x1 at 1 0 0\n");
	EXPECT(glCopyImageSubData(color, GL_RENDERBUFFER, 0, 1, 2, 0, copy,
				  GL_TEXTURE_2D, 0, 0, 1, 0, 2, 3, 1),
	       "copy glCopyImageSubData\n"
	       "direct: R frame, 8x8x1, 2x3x1 at 1 2 0\n"
	       "direct: W copy, 4x4x1, 2x3x1 at 0 1 0\n");

	framebuffer_create();
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, copy, 0);
	glBindFramebuffer(GL_READ_FRAMEBUFFER, frame);
	EXPECT(glBlitFramebuffer(6, 6, 0, 0, 1, 1, 9, 3, GL_COLOR_BUFFER_BIT,
				 GL_LINEAR),
	       "copy glBlitFramebuffer\n"
	       "attachment 0: R frame, 8x8x1, 6x6x1 at 0 0 0\n"
	       "attachment 0: W copy, 4x4x1, 3x2x1 at 1 1 0\n");
	EXPECT(glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){ 0 }),
	       "clear glClearBufferfv\n"
	       "attachment 0: W copy, 4x4x1\n");
	EXPECT(glInvalidateFramebuffer(GL_READ_FRAMEBUFFER, 1,
				       (GLenum[]){ GL_COLOR_ATTACHMENT0 }),
	       "invalidate glInvalidateFramebuffer\n"
	       "attachment 0: D frame, 8x8x1\n");
}

TEST(framebuffers_by_name, DESKTOP, ALL)
{
	GLuint texture = labelled_texture(GL_TEXTURE_2D, "side");
	GLuint side = framebuffer_create(), frame;

	glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 8, 8);
	glNamedFramebufferTexture(side, GL_COLOR_ATTACHMENT2, texture, 1);
	glNamedFramebufferDrawBuffer(side, GL_COLOR_ATTACHMENT2);
	glNamedFramebufferReadBuffer(side, GL_COLOR_ATTACHMENT2);
	frame = frame_create();
	EXPECT(glClearNamedFramebufferfv(side, GL_COLOR, 0, (GLfloat[4]){ 0 }),
	       "clear glClearNamedFramebufferfv\n"
	       "attachment 2: W side, level 1, 4x4x1\n");
	EXPECT(glBlitNamedFramebuffer(side, frame, 0, 0, 4, 4, 0, 0, 8, 8,
				      GL_COLOR_BUFFER_BIT, GL_LINEAR),
	       "copy glBlitNamedFramebuffer\n"
	       "attachment 2: R side, level 1, 4x4x1\n" FRAME);
	EXPECT(glInvalidateNamedFramebufferSubData(
		       side, 1, (GLenum[]){ GL_COLOR_ATTACHMENT2 }, 1, 1, 2, 2),
	       "invalidate glInvalidateNamedFramebufferSubData\n"
	       "attachment 2: D side, level 1, 4x4x1, 2x2x1 at 1 1 0\n");
	CHECK_EQ(get_integer(GL_DRAW_FRAMEBUFFER_BINDING), frame);
	CHECK_EQ(get_integer(GL_READ_FRAMEBUFFER_BINDING), frame);
	EXPECT(glClear(GL_COLOR_BUFFER_BIT), "clear glClear\n" FRAME);
}

TEST(textures_by_name, DESKTOP, ALL)
{
	GLuint layers = labelled_texture(GL_TEXTURE_2D_ARRAY, "layers"), view;

	glBindTexture(GL_TEXTURE_2D_ARRAY, 0);
	EXPECT(glTextureStorage3D(layers, 3, GL_RGBA8, 4, 4, 5),
	       "allocate glTextureStorage3D\n"
	       "direct: D layers, level 0 to 2, 4x4x5\n");
	EXPECT(glTextureSubImage3D(layers, 1, 0, 0, 3, 2, 2, 1, GL_RG, GL_FLOAT,
				   memory),
	       "upload glTextureSubImage3D\n"
	       "pixels: R memory+0, 32 bytes\n"
	       "direct: W layers, level 1, 2x2x5, 2x2x1 at 0 0 3\n");
	EXPECT(glGetTextureImage(layers, 1, GL_RGBA, GL_UNSIGNED_BYTE,
				 sizeof(memory), memory),
	       "read-back glGetTextureImage\n"
	       "pixels: W memory+0, 80 bytes\n"
	       "direct: R layers, level 1, 2x2x5\n");
	EXPECT(glInvalidateTexSubImage(layers, 0, 1, 1, 1, 2, 2, 2),
	       "invalidate glInvalidateTexSubImage\n"
	       "direct: D layers, 4x4x5, 2x2x2 at 1 1 1\n");

	glGenTextures(1, &view);
	glTextureView(view, GL_TEXTURE_2D_ARRAY, layers, GL_R32F, 1, 9, 2, 9);
	glObjectLabel(GL_TEXTURE, view, -1, "view");
	EXPECT(glClearTexImage(view, 1, GL_RED, GL_FLOAT, NULL),
	       "clear glClearTexImage\n"
	       "direct: W view, level 1, from level 1 layer 2, 1x1x3\n");
}

TEST(an_upload_that_is_only_compiled, COMPAT, ALL)
{
	glNewList(1, GL_COMPILE);
	EXPECT(glTextureImage2DEXT(7, GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0,
				   GL_RGBA, GL_UNSIGNED_BYTE, memory),
	       "upload glTextureImage2DEXT, compiled\n"
	       "pixels: R memory+0, 16 bytes\n");
	glEndList();
	CHECK(!glIsTexture(7));
}
