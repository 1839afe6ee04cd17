// SPDX-License-Identifier: MIT
/*
 * Images are made in every format that Mesa takes, found by trying each enum. The
 * scenario's first context shares them, and can read them all.
 */
#include <math.h>

#include "support.h"

#define FIRST_ENUM 0x1900
#define LAST_ENUM 0x9400
#define EDGE 13 /* It fills no block exactly. */
#define MOST_VALUES (4 * EDGE * EDGE * EDGE)

static struct image {
	GLuint name;
	GLenum target, format, type;
	GLint level;
} images[2000];
static size_t image_count;

/* Keeps it if the command has worked. */
static void keep_image(struct image image)
{
	if (glGetError() == GL_NO_ERROR) {
		REQUIRE(image_count < LENGTH(images));
		images[image_count++] = image;
	}
}

static void keep(GLuint name, GLenum target, GLenum format)
{
	keep_image((struct image){ name, target, format, GL_NONE, 0 });
}

static GLint of_level(const struct image *image, GLenum query)
{
	GLint value = 0;

	glGetTextureLevelParameteriv(image->name, image->level, query, &value);
	return value;
}

static bool is_near(float value, float wanted)
{
	return fabsf(value - wanted) < .03f;
}

static bool is_magenta(const struct image *image, const float *rgba)
{
	bool has_red = of_level(image, GL_TEXTURE_RED_SIZE) ||
		       of_level(image, GL_TEXTURE_LUMINANCE_SIZE) ||
		       of_level(image, GL_TEXTURE_INTENSITY_SIZE);

	return (!has_red || rgba[0] > .95f) && rgba[3] > .95f &&
	       (isnan(rgba[1]) || is_near(rgba[1], 0)) &&
	       (!of_level(image, GL_TEXTURE_BLUE_SIZE) || rgba[2] > .95f);
}

static size_t count_poisoned(const struct image *image, GLenum format,
			     GLenum type, size_t texels)
{
	static union {
		float floats[MOST_VALUES];
		GLint integers[MOST_VALUES];
		GLubyte bytes[MOST_VALUES];
	} values;
	size_t count = 0;

	glGetTextureImage(image->name, image->level, format, type,
			  sizeof(values), &values);
	for (size_t i = 0; i < texels; i++) {
		if (format == GL_DEPTH_COMPONENT)
			count += is_near(values.floats[i], 31 / 32.f);
		else if (format == GL_STENCIL_INDEX)
			count += values.bytes[i] == 0xa5;
		else if (format == GL_RGBA)
			count += is_magenta(image, &values.floats[4 * i]);
		else
			count += values.integers[4 * i] > 100 ||
				 values.integers[4 * i + 3] > 100;
	}
	return count;
}

static void verify_part(const struct image *image, GLenum format, GLenum type,
			bool poisoned)
{
	size_t texels = (size_t)of_level(image, GL_TEXTURE_WIDTH) *
			of_level(image, GL_TEXTURE_HEIGHT) *
			(image->target == GL_TEXTURE_CUBE_MAP ?
				 6 :
				 of_level(image, GL_TEXTURE_DEPTH));
	size_t count = count_poisoned(image, format, type, texels);
	GLenum error = glGetError();

	if (error || !texels || count != (poisoned ? texels : 0))
		printf("target %#x, format %#x, type %#x, level %d: %zu of %zu are poisoned, error %#x\n",
		       image->target, image->format, image->type, image->level,
		       count, texels, error);
}

static void verify_texture(const struct image *image, bool poisoned)
{
	static const GLenum types[] = { GL_TEXTURE_RED_TYPE,
					GL_TEXTURE_ALPHA_TYPE,
					GL_TEXTURE_LUMINANCE_TYPE,
					GL_TEXTURE_INTENSITY_TYPE };
	GLenum type = GL_NONE;

	for (size_t i = 0; !type && i < LENGTH(types); i++)
		type = of_level(image, types[i]);
	/* A block of zeros may stand for any colour, and an error for magenta. */
	if (!poisoned && of_level(image, GL_TEXTURE_COMPRESSED))
		return;
	if (of_level(image, GL_TEXTURE_DEPTH_SIZE))
		verify_part(image, GL_DEPTH_COMPONENT, GL_FLOAT, poisoned);
	if (of_level(image, GL_TEXTURE_STENCIL_SIZE))
		verify_part(image, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
			    poisoned);
	if (type == GL_INT || type == GL_UNSIGNED_INT)
		verify_part(image, GL_RGBA_INTEGER, GL_INT, poisoned);
	else if (type)
		verify_part(image, GL_RGBA, GL_FLOAT, poisoned);
}

static GLenum point_for(const struct image *texture)
{
	if (!of_level(texture, GL_TEXTURE_STENCIL_SIZE))
		return of_level(texture, GL_TEXTURE_DEPTH_SIZE) ?
			       GL_DEPTH_ATTACHMENT :
			       GL_COLOR_ATTACHMENT0;
	return of_level(texture, GL_TEXTURE_DEPTH_SIZE) ?
		       GL_DEPTH_STENCIL_ATTACHMENT :
		       GL_STENCIL_ATTACHMENT;
}

/* Copies an image that cannot be read to a texture that has been cleared. */
static struct image readable_copy(const struct image *image)
{
	struct image copy = *image;
	GLuint framebuffers[2];
	GLenum point;

	copy.name = new_texture(GL_TEXTURE_2D);
	glTexStorage2D(GL_TEXTURE_2D, 1, image->format, EDGE, EDGE);
	point = point_for(&copy);
	glCreateFramebuffers(2, framebuffers);
	if (image->target == GL_RENDERBUFFER)
		glNamedFramebufferRenderbuffer(framebuffers[0], point,
					       GL_RENDERBUFFER, image->name);
	else
		glNamedFramebufferTexture(framebuffers[0], point, image->name,
					  0);
	glNamedFramebufferTexture(framebuffers[1], point, copy.name, 0);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[1]);
	glClearDepth(0);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
		GL_STENCIL_BUFFER_BIT);
	glBlitNamedFramebuffer(framebuffers[0], framebuffers[1], 0, 0, EDGE,
			       EDGE, 0, 0, EDGE, EDGE,
			       GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
				       GL_STENCIL_BUFFER_BIT,
			       GL_NEAREST);
	return copy;
}

/* Prints each image that is wrong, and last how many there were in all. */
static void verify_all(bool poisoned)
{
	glFinish();
	REQUIRE(eglBindAPI(EGL_OPENGL_API));
	make_current(context);
	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	for (size_t i = 0; i < image_count; i++) {
		struct image image = images[i];

		if (image.target == GL_RENDERBUFFER ||
		    image.target == GL_TEXTURE_2D_MULTISAMPLE)
			image = readable_copy(&image);
		verify_texture(&image, poisoned);
	}
	printf("%zu\n", image_count);
	image_count = 0;
}

static void store(GLenum target, GLenum format)
{
	GLuint name = new_texture(target);
	size_t before = image_count;

	if (target == GL_TEXTURE_1D)
		glTexStorage1D(target, 2, format, EDGE);
	else if (target == GL_TEXTURE_2D || target == GL_TEXTURE_CUBE_MAP ||
		 target == GL_TEXTURE_1D_ARRAY)
		glTexStorage2D(target, 2, format, EDGE, EDGE);
	else
		glTexStorage3D(target, 2, format, EDGE, EDGE, 6);
	keep(name, target, format);
	if (image_count > before)
		keep_image((struct image){ name, target, format, GL_NONE, 1 });
	else
		glDeleteTextures(1, &name);
}

/* Mesa takes these in OpenGL ES, which has no such formats. */
static bool is_foreign(GLenum format)
{
	/* Integers come in sixes, of which the last four are legacy formats. */
	bool is_legacy = format >= GL_RGBA32UI &&
			 format <= GL_LUMINANCE_ALPHA8I_EXT &&
			 (format - GL_RGBA32UI) % 6 >= 2;

	return api_is("es") && (is_legacy || format == GL_COMPRESSED_RED ||
				format == GL_COMPRESSED_RG);
}

SCENARIO(every_storage_format)
{
	stage_api(context);
	for (GLenum format = FIRST_ENUM; format < LAST_ENUM; format++)
		if (!is_foreign(format))
			store(GL_TEXTURE_2D, format);
	verify_all(bad);
}

SCENARIO(every_target)
{
	static const GLenum targets[] = {
		GL_TEXTURE_1D,	     GL_TEXTURE_1D_ARRAY,
		GL_TEXTURE_3D,	     GL_TEXTURE_2D_ARRAY,
		GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_ARRAY,
	};
	static const GLenum formats[] = { GL_RGBA8, GL_R16UI,
					  GL_DEPTH24_STENCIL8,
					  GL_COMPRESSED_RGBA_BPTC_UNORM,
					  GL_COMPRESSED_RGBA8_ETC2_EAC };

	stage_api(context);
	for (size_t i = 0; i < LENGTH(targets); i++)
		for (size_t j = 0; j < LENGTH(formats); j++)
			store(targets[i], formats[j]);
	verify_all(bad);
}

static bool is_taken_by_level(GLenum internal)
{
	GLuint name = new_texture(GL_TEXTURE_2D);
	GLenum error;

	if (api_is("es") || api_is("es1"))
		glTexStorage2D(GL_TEXTURE_2D, 1, internal, 1, 1);
	else
		glTexImage2D(GL_TEXTURE_2D, 0, internal, 1, 1, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, NULL);
	error = glGetError();
	glDeleteTextures(1, &name);
	return error == GL_NO_ERROR || (error == GL_INVALID_OPERATION &&
					!api_is("es") && !api_is("es1"));
}

/* It makes a cube, since single faces take another way than whole levels. */
static bool define(GLenum target, GLenum internal, GLenum format, GLenum type)
{
	GLuint name = new_texture(target);
	size_t before = image_count;

	for (int face = 0; face < (target == GL_TEXTURE_2D ? 1 : 6); face++)
		glTexImage2D(target == GL_TEXTURE_2D ?
				     target :
				     GL_TEXTURE_CUBE_MAP_POSITIVE_X + face,
			     0, internal, EDGE, EDGE, 0, format, type, NULL);
	keep_image((struct image){ name, target, internal, type, 0 });
	if (image_count == before)
		glDeleteTextures(1, &name);
	return image_count > before;
}

static const GLenum pixel_formats[] = {
	GL_RGBA,
	GL_RGB,
	GL_RG,
	GL_RED,
	GL_BGRA,
	GL_ALPHA,
	GL_LUMINANCE,
	GL_LUMINANCE_ALPHA,
	GL_RGBA_INTEGER,
	GL_RGB_INTEGER,
	GL_RG_INTEGER,
	GL_RED_INTEGER,
	GL_DEPTH_STENCIL,
	GL_DEPTH_COMPONENT,
	GL_STENCIL_INDEX,
};

/* OpenGL ES has its own way for each type, and OpenGL needs only one. */
static void define_with_types(GLenum internal)
{
	static const GLenum types[] = {
		GL_UNSIGNED_BYTE,
		GL_BYTE,
		GL_UNSIGNED_SHORT,
		GL_SHORT,
		GL_UNSIGNED_INT,
		GL_INT,
		GL_FLOAT,
		GL_HALF_FLOAT,
		GL_UNSIGNED_SHORT_5_6_5,
		GL_UNSIGNED_SHORT_4_4_4_4,
		GL_UNSIGNED_SHORT_5_5_5_1,
		GL_UNSIGNED_INT_2_10_10_10_REV,
		GL_UNSIGNED_INT_10F_11F_11F_REV,
		GL_UNSIGNED_INT_5_9_9_9_REV,
		GL_UNSIGNED_INT_24_8,
		GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
	};

	/* Mesa takes this one with any pixels, and its extension does not. */
	if (internal == GL_BGRA) {
		define(GL_TEXTURE_2D, internal, GL_BGRA, GL_UNSIGNED_BYTE);
		return;
	}
	for (size_t i = 0; i < LENGTH(pixel_formats); i++)
		for (size_t j = 0; j < LENGTH(types); j++)
			if (define(GL_TEXTURE_2D, internal, pixel_formats[i],
				   types[j]) &&
			    define(GL_TEXTURE_CUBE_MAP, internal,
				   pixel_formats[i], types[j]) &&
			    !api_is("es") && !api_is("es1"))
				return;
}

SCENARIO(every_level_format)
{
	stage_api(context);
	for (size_t i = 0; i < LENGTH(pixel_formats); i++)
		define_with_types(pixel_formats[i]);
	for (GLenum format = FIRST_ENUM; format < LAST_ENUM; format++)
		if (!api_is("es1") && is_taken_by_level(format))
			define_with_types(format);
	verify_all(bad);
}

SCENARIO(every_compressed_level)
{
	GLint formats[200];

	stage_api(context);
	REQUIRE(integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS) <=
		(GLint)LENGTH(formats));
	glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, formats);
	for (int i = 0; i < integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS); i++) {
		GLuint name = new_texture(GL_TEXTURE_2D);

		/* It is one block, of one of these sizes. */
		for (GLsizei size = 8; size <= 16; size += 8) {
			glCompressedTexImage2D(GL_TEXTURE_2D, 0, formats[i], 4,
					       4, 0, size, NULL);
			keep(name, GL_TEXTURE_2D, formats[i]);
		}
	}
	verify_all(bad);
}

static void store_renderbuffer(GLenum format, GLsizei samples)
{
	GLuint name;

	glGenRenderbuffers(1, &name);
	glBindRenderbuffer(GL_RENDERBUFFER, name);
	if (samples)
		glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples,
						 format, EDGE, EDGE);
	else
		glRenderbufferStorage(GL_RENDERBUFFER, format, EDGE, EDGE);
	keep(name, GL_RENDERBUFFER, format);
}

/* Reading one of these compiles a shader, so only one of each sort is tried. */
SCENARIO(renderbuffers_and_samples)
{
	static const GLenum formats[] = {
		GL_RGBA4,	   GL_RGBA16F,		 GL_RG32I,
		GL_R8UI,	   GL_DEPTH_COMPONENT16, GL_DEPTH24_STENCIL8,
		GL_STENCIL_INDEX8,
	};

	stage_api(context);
	for (size_t i = 0; i < LENGTH(formats); i++) {
		GLuint name;

		if (api_is("es1") && i && i < 4)
			continue;
		store_renderbuffer(formats[i], 0);
		if (api_is("es1"))
			continue;
		store_renderbuffer(formats[i], 4);
		name = new_texture(GL_TEXTURE_2D_MULTISAMPLE);
		glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4,
					  formats[i], EDGE, EDGE, GL_TRUE);
		keep(name, GL_TEXTURE_2D_MULTISAMPLE, formats[i]);
	}
	verify_all(bad);
}

SCENARIO(every_way_to_name_a_texture)
{
	PFNGLTEXTUREIMAGE2DEXTPROC named =
		(void *)eglGetProcAddress("glTextureImage2DEXT");
	PFNGLMULTITEXIMAGE2DEXTPROC on_unit =
		(void *)eglGetProcAddress("glMultiTexImage2DEXT");
	const GLenum format = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
	GLuint names[3], bystander;

	glActiveTexture(GL_TEXTURE3);
	names[0] = new_texture(GL_TEXTURE_2D);
	glActiveTexture(GL_TEXTURE1);
	names[1] = new_texture(GL_TEXTURE_2D);
	glCreateTextures(GL_TEXTURE_CUBE_MAP, 1, &names[2]);
	bystander = new_texture(GL_TEXTURE_2D);

	on_unit(GL_TEXTURE3, GL_TEXTURE_2D, 0, format, 4, 4, 0, GL_RGBA,
		GL_FLOAT, NULL);
	keep(names[0], GL_TEXTURE_2D, format);
	named(names[1], GL_TEXTURE_2D, 0, format, 4, 4, 0, GL_RGBA, GL_FLOAT,
	      NULL);
	keep(names[1], GL_TEXTURE_2D, format);
	glTextureStorage2D(names[2], 1, format, 4, 4);
	keep(names[2], GL_TEXTURE_CUBE_MAP, format);
	REQUIRE(integer(GL_TEXTURE_BINDING_2D) == (GLint)bystander);
	REQUIRE(integer(GL_TEXTURE_BINDING_CUBE_MAP) == 0);
	verify_all(bad);
}
