// SPDX-License-Identifier: MIT
/* The charge for every format that Mesa takes is what Mesa's queries add up to. */
#include "images.h"

#define WIDTH 24
#define HEIGHT 40

static GLint of_level(GLenum query)
{
	GLint value = 0;

	glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, query, &value);
	return value;
}

static uint64_t texture_bytes(void)
{
	static const GLenum sizes[] = {
		GL_TEXTURE_RED_SIZE,	   GL_TEXTURE_GREEN_SIZE,
		GL_TEXTURE_BLUE_SIZE,	   GL_TEXTURE_ALPHA_SIZE,
		GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_INTENSITY_SIZE,
		GL_TEXTURE_DEPTH_SIZE,	   GL_TEXTURE_STENCIL_SIZE,
		GL_TEXTURE_SHARED_SIZE
	};
	uint64_t bits = 0;

	if (of_level(GL_TEXTURE_COMPRESSED))
		return of_level(GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		bits += of_level(sizes[i]);
	glGetError();
	return WIDTH * HEIGHT * bits / 8;
}

static bool define_texture(GLenum format)
{
	glTexStorage2D(GL_TEXTURE_2D, 1, format, WIDTH, HEIGHT);
	if (glGetError() == GL_NO_ERROR)
		return true;
	glTexImage2D(GL_TEXTURE_2D, 0, format, WIDTH, HEIGHT, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	return glGetError() == GL_NO_ERROR;
}

/* No list has them all, so every number that a format could have is tried. */
static GLenum after(GLenum format)
{
	if (format == 4)
		return GL_STENCIL_INDEX;
	if (format == GL_LUMINANCE_ALPHA)
		return GL_R3_G3_B2;
	return format == GL_R3_G3_B2 ? 0x8000 : format + 1;
}

#define END 0x9400

TEST(of_textures, EVERY_API | EMBEDDED_ONLY, ALL)
{
	GLuint texture = texture_on(GL_TEXTURE_2D);
	int formats = 0;

	for (GLenum format = 1; format < END; format = after(format)) {
		set_step("format %#x", format);
		if (!define_texture(format))
			continue;
		/* ES has luminance, and no query of its size. */
		if (texture_bytes() &&
		    !(current->flags & ES && of_level(GL_TEXTURE_ALPHA_SIZE) &&
		      !of_level(GL_TEXTURE_RED_SIZE)))
			CHECK_IMAGES(1, texture_bytes());
		CHECK_HANDLES(2);
		texture_delete(texture);
		texture = texture_on(GL_TEXTURE_2D);
		formats++;
	}
	CHECK_GE(formats, 100);
}

TEST(of_renderbuffers, CORE | ES | EMBEDDED_ONLY, ALL)
{
	int formats = 0;

	renderbuffer_create(0);
	for (GLenum format = 1; format < END; format = after(format)) {
		uint64_t bits = 0;
		GLint alpha = 0;

		set_step("format %#x", format);
		glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
		if (glGetError() != GL_NO_ERROR)
			continue;
		for (GLenum size = GL_RENDERBUFFER_RED_SIZE;
		     size <= GL_RENDERBUFFER_STENCIL_SIZE; size++) {
			GLint value = 0;

			glGetRenderbufferParameteriv(GL_RENDERBUFFER, size,
						     &value);
			bits += value;
		}
		/* There is no query of luminance. */
		glGetRenderbufferParameteriv(
			GL_RENDERBUFFER, GL_RENDERBUFFER_ALPHA_SIZE, &alpha);
		if (bits > (uint64_t)alpha)
			CHECK_IMAGES(1, WIDTH * HEIGHT * bits / 8);
		formats++;
	}
	CHECK_GE(formats, 40);
}

/* The estimate decides here, since Mesa is not called if it does not fit. */
TEST(that_fill_vram_exactly, CORE, ALL, .vram = "49K")
{
	static const struct {
		GLenum format;
		GLsizei height; /* For 48 KiB at a width of 48. */
	} rows[] = {
		{ GL_R8, 1024 },
		{ GL_RG16F, 256 },
		{ GL_RGB565, 512 },
		{ GL_RGB10_A2UI, 256 },
		{ GL_R11F_G11F_B10F, 256 },
		{ GL_RGB9_E5, 256 },
		{ GL_SRGB8_ALPHA8, 256 },
		{ GL_RGBA32I, 64 },
		{ GL_DEPTH24_STENCIL8, 256 },
		{ GL_COMPRESSED_RED_RGTC1, 2048 },
		{ GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 1024 },
		{ GL_COMPRESSED_RGBA_ASTC_6x6_KHR, 2304 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		GLuint texture = texture_on(GL_TEXTURE_2D);

		set_step("format %#x", rows[i].format);
		glTexStorage2D(GL_TEXTURE_2D, 1, rows[i].format, 48,
			       rows[i].height + 1);
		CHECK_ERROR(GL_OUT_OF_MEMORY);
		glTexStorage2D(GL_TEXTURE_2D, 1, rows[i].format, 48,
			       rows[i].height);
		CHECK_IMAGES(1, 48 * KIB);
		texture_delete(texture);
	}
}
