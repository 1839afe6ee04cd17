// SPDX-License-Identifier: MIT
/* Every way to give an image storage is charged for its size. */
#include "images.h"

#define CHAIN_OF_16 (4 * (256 + 64 + 16 + 4 + 1))

TEST(a_handle_goes_with_the_delete, EVERY_API, ALL)
{
	GLuint texture = texture_create(64), depth = renderbuffer_create(32);
	uint32_t handle = gemgl_texture_handle(texture);

	CHECK_IMAGES(2, 64 * 64 * 4 + 32 * 32 * 4);
	CHECK(handle && gemgl_renderbuffer_handle(depth));
	CHECK(handle != gemgl_renderbuffer_handle(depth));
	if (on_kernel) {
		CHECK(kernel_has_handle(handle));
		CHECK_EQ(fdinfo_total("gemgl-image-handles"), 3);
	}
	texture_delete(texture);
	CHECK(!on_kernel || !kernel_has_handle(handle));
	CHECK_EQ(gemgl_texture_handle(texture), 0);
	glDeleteRenderbuffers(1, &depth);
	CHECK_IMAGES(0, 0);
}

TEST(only_the_kinds_named_are_charged, CORE, .objects = "textures")
{
	renderbuffer_create(32);
	texture_create(8);
	CHECK_HELD(0, 1, 256);
}

TEST(levels_come_and_go, EVERY_API, ALL)
{
	texture_create(16);
	level_define(GL_TEXTURE_2D, 1, 8);
	CHECK_IMAGES(1, 1024 + 256);
	level_define(GL_TEXTURE_2D, 0, 2);
	CHECK_IMAGES(1, 16 + 256);
	level_define(GL_TEXTURE_2D, 0, 0);
	level_define(GL_TEXTURE_2D, 1, 0);
	CHECK_IMAGES(0, 0);
	glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 16, 16, 0);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
	glGenerateMipmap(GL_TEXTURE_2D);
	CHECK_IMAGES(1, 1024 + 256);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1000);
	glGenerateMipmap(GL_TEXTURE_2D);
	CHECK_IMAGES(1, CHAIN_OF_16);
	glTexStorage2D(GL_TEXTURE_2D, 2, GL_R8, 4, 4);
	CHECK_IMAGES(1, 20);
	level_define(GL_TEXTURE_2D, 0, 64);
	CHECK_ERROR(GL_INVALID_OPERATION);
	CHECK_IMAGES(1, 20);
}

TEST(every_target, DESKTOP, ALL)
{
	static const struct {
		GLenum target;
		GLsizei levels, size[3];
		uint64_t texels;
	} rows[] = {
		{ GL_TEXTURE_1D, 3, { 8 }, 8 + 4 + 2 },
		{ GL_TEXTURE_1D_ARRAY, 2, { 8, 5 }, 5 * (8 + 4) },
		{ GL_TEXTURE_2D, 4, { 9, 2 }, 18 + 4 + 2 + 1 },
		{ GL_TEXTURE_RECTANGLE, 1, { 7, 3 }, 21 },
		{ GL_TEXTURE_CUBE_MAP, 2, { 4, 4 }, 6 * (16 + 4) },
		{ GL_TEXTURE_3D, 2, { 4, 4, 6 }, 96 + 12 },
		{ GL_TEXTURE_2D_ARRAY, 2, { 4, 4, 5 }, 5 * (16 + 4) },
		{ GL_TEXTURE_CUBE_MAP_ARRAY, 2, { 4, 4, 12 }, 12 * (16 + 4) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const GLsizei *size = rows[i].size;
		GLuint name;

		set_step("target %#x", rows[i].target);
		glCreateTextures(rows[i].target, 1, &name);
		if (size[2])
			glTextureStorage3D(name, rows[i].levels, GL_RG8,
					   size[0], size[1], size[2]);
		else if (size[1])
			glTextureStorage2D(name, rows[i].levels, GL_RG8,
					   size[0], size[1]);
		else
			glTextureStorage1D(name, rows[i].levels, GL_RG8,
					   size[0]);
		CHECK_IMAGES(1, 2 * rows[i].texels);
		texture_delete(name);
	}
}

TEST(a_cube_face_by_face, EVERY_API, ALL)
{
	texture_on(GL_TEXTURE_CUBE_MAP);
	for (int face = 5; face >= 0; face--) {
		level_define(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 16);
		CHECK_IMAGES(1, (6 - face) * 1024);
	}
	glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
	CHECK_IMAGES(1, 6 * CHAIN_OF_16);
}

TEST(the_samples_are_those_that_mesa_gave, EVERY_API, ALL)
{
	GLint samples = 0;

	renderbuffer_create(1);
	glRenderbufferStorageMultisample(GL_RENDERBUFFER, 2, GL_RGBA8, 8, 8);
	glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES,
				     &samples);
	CHECK_GE(samples, 2);
	CHECK_IMAGES(1, samples * 256);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 8, 8);
	CHECK_IMAGES(1, 256);
	texture_on(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
	glTexStorage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, GL_R8, 8,
				  8, 3, GL_TRUE);
	CHECK_IMAGES(2, 256 + samples * 192);
}

TEST(an_unsized_format_follows_the_type_in_es_only, EVERY_API, ALL)
{
	texture_on(GL_TEXTURE_2D);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_FLOAT,
		     NULL);
	CHECK_IMAGES(1, 16 * (current->flags & ES ? 16 : 4));
	if (current->flags & CORE)
		return;
	glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 4, 4, 0,
		     GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, NULL);
	CHECK_IMAGES(1, 32);
}

TEST(compressed_data_counts_in_blocks, EVERY_API, ALL)
{
	texture_on(GL_TEXTURE_2D);
	glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 9, 5,
			       0, 3 * 2 * 8, NULL);
	CHECK_IMAGES(1, 48);
}

TEST(texture_0_has_storage_and_a_proxy_has_none, COMPAT, ALL)
{
	level_define(GL_PROXY_TEXTURE_2D, 0, 64);
	CHECK_IMAGES(0, 0);
	level_define(GL_TEXTURE_2D, 0, 16);
	glTextureImage1DEXT(0, GL_TEXTURE_1D, 0, GL_R8, 18, 1, GL_RED,
			    GL_UNSIGNED_BYTE, NULL);
	CHECK_IMAGES(2, 1024 + 16);
	CHECK_EQ(gemgl_live_objects(GL_TEXTURE), 0);
}

TEST(the_old_direct_commands, COMPAT, ALL)
{
	GLuint name;

	glTextureImage2DEXT(50, GL_TEXTURE_2D, 0, GL_RGBA8, 16, 16, 0, GL_RGBA,
			    GL_UNSIGNED_BYTE, NULL);
	glGenerateTextureMipmapEXT(50, GL_TEXTURE_2D);
	CHECK_IMAGES(1, CHAIN_OF_16);
	glBindMultiTextureEXT(GL_TEXTURE3, GL_TEXTURE_3D, 51);
	glMultiTexImage3DEXT(GL_TEXTURE3, GL_TEXTURE_3D, 0, GL_R8, 2, 2, 2, 0,
			     GL_RED, GL_UNSIGNED_BYTE, NULL);
	CHECK(gemgl_texture_handle(51));
	glGenRenderbuffers(1, &name);
	glNamedRenderbufferStorageEXT(name, GL_R8, 3, 3);
	CHECK_IMAGES(3, CHAIN_OF_16 + 8 + 9);
}

TEST(the_old_parameter_makes_mipmaps, COMPAT, ALL)
{
	const uint32_t texel = RED;

	texture_on(GL_TEXTURE_2D);
	glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
	level_define(GL_TEXTURE_2D, 0, 16);
	CHECK_IMAGES(1, CHAIN_OF_16);
	texture_create(16);
	glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
	CHECK_IMAGES(2, CHAIN_OF_16 + 1024);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			&texel);
	CHECK_IMAGES(2, 2 * CHAIN_OF_16);
}

TEST(a_list_allocates_when_it_is_called, COMPAT, ALL)
{
	GLuint list = glGenLists(2), name;

	glGenTextures(1, &name);
	glNewList(list, GL_COMPILE);
	level_define(GL_TEXTURE_2D, 0, 4);
	glBindTexture(GL_TEXTURE_2D, name);
	level_define(GL_TEXTURE_2D, 0, 16);
	glBindTexture(GL_TEXTURE_2D, 0);
	glEndList();
	CHECK_IMAGES(0, 0);
	for (int round = 0; round < 2; round++) {
		glCallList(list);
		CHECK_IMAGES(2, 64 + 1024);
	}
	texture_delete(name);
	glNewList(list + 1, GL_COMPILE_AND_EXECUTE);
	level_define(GL_TEXTURE_2D, 0, 8);
	glEndList();
	CHECK_IMAGES(1, 256);
}

TEST(without_error_checks, EVERY_API | NO_ERROR_CONTEXT, ALL)
{
	GLuint texture = texture_create(16);

	glGenerateMipmap(GL_TEXTURE_2D);
	CHECK_IMAGES(1, CHAIN_OF_16);
	texture_delete(texture);
	CHECK_IMAGES(0, 0);
}
