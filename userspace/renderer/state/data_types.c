// SPDX-License-Identifier: MIT
#include "renderer/state/data_types.h"

#include "util/macros.h"

/* OES_texture_half_float, which the desktop headers lack. */
#define GL_HALF_FLOAT_OES 0x8D61

unsigned int element_bits(GLenum type, unsigned int components)
{
	switch (type) {
	case GL_BITMAP:
		return components;
	case GL_BYTE:
	case GL_UNSIGNED_BYTE:
		return 8 * components;
	case GL_SHORT:
	case GL_UNSIGNED_SHORT:
	case GL_HALF_FLOAT:
	case GL_HALF_FLOAT_OES:
		return 16 * components;
	case GL_INT:
	case GL_UNSIGNED_INT:
	case GL_FLOAT:
	case GL_FIXED:
		return 32 * components;
	case GL_DOUBLE:
	case GL_UNSIGNED_INT64_ARB:
		return 64 * components;
	case GL_UNSIGNED_BYTE_3_3_2:
	case GL_UNSIGNED_BYTE_2_3_3_REV:
		return 8;
	case GL_UNSIGNED_SHORT_5_6_5:
	case GL_UNSIGNED_SHORT_5_6_5_REV:
	case GL_UNSIGNED_SHORT_4_4_4_4:
	case GL_UNSIGNED_SHORT_4_4_4_4_REV:
	case GL_UNSIGNED_SHORT_5_5_5_1:
	case GL_UNSIGNED_SHORT_1_5_5_5_REV:
	case GL_UNSIGNED_SHORT_8_8_MESA:
	case GL_UNSIGNED_SHORT_8_8_REV_MESA:
		return 16;
	case GL_UNSIGNED_INT_8_8_8_8:
	case GL_UNSIGNED_INT_8_8_8_8_REV:
	case GL_UNSIGNED_INT_10_10_10_2:
	case GL_UNSIGNED_INT_2_10_10_10_REV:
	case GL_INT_2_10_10_10_REV:
	case GL_UNSIGNED_INT_10F_11F_11F_REV:
	case GL_UNSIGNED_INT_5_9_9_9_REV:
	case GL_UNSIGNED_INT_24_8:
		return 32;
	case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
		return 64;
	default:
		return 0;
	}
}

static unsigned int components_of(GLenum format)
{
	switch (format) {
	case GL_RED:
	case GL_GREEN:
	case GL_BLUE:
	case GL_ALPHA:
	case GL_LUMINANCE:
	case GL_COLOR_INDEX:
	case GL_STENCIL_INDEX:
	case GL_DEPTH_COMPONENT:
	case GL_RED_INTEGER:
	case GL_GREEN_INTEGER:
	case GL_BLUE_INTEGER:
	case GL_ALPHA_INTEGER:
	case GL_LUMINANCE_INTEGER_EXT:
		return 1;
	case GL_RG:
	case GL_RG_INTEGER:
	case GL_LUMINANCE_ALPHA:
	case GL_LUMINANCE_ALPHA_INTEGER_EXT:
	case GL_DEPTH_STENCIL:
	case GL_YCBCR_MESA:
		return 2;
	case GL_RGB:
	case GL_BGR:
	case GL_SRGB:
	case GL_RGB_INTEGER:
	case GL_BGR_INTEGER:
		return 3;
	case GL_RGBA:
	case GL_BGRA:
	case GL_ABGR_EXT:
	case GL_SRGB_ALPHA:
	case GL_RGBA_INTEGER:
	case GL_BGRA_INTEGER:
		return 4;
	default:
		return 0;
	}
}

unsigned int pixel_bits(GLenum format, GLenum type)
{
	unsigned int components = components_of(format);

	return components ? element_bits(type, components) : 0;
}

#define VECTORS(base, bytes)                                                   \
	{ GL_##base, { 1, 1, bytes } }, { GL_##base##_VEC2, { 1, 2, bytes } }, \
		{ GL_##base##_VEC3, { 1, 3, bytes } },                         \
	{                                                                      \
		GL_##base##_VEC4,                                              \
		{                                                              \
			1, 4, bytes                                            \
		}                                                              \
	}
#define MATRICES(base, n, a, b, bytes)                         \
	{ GL_##base##_MAT##n, { n, n, bytes } },               \
		{ GL_##base##_MAT##n##x##a, { n, a, bytes } }, \
	{                                                      \
		GL_##base##_MAT##n##x##b,                      \
		{                                              \
			n, b, bytes                            \
		}                                              \
	}

static const struct {
	GLenum type;
	struct type_shape shape;
} shapes[] = {
	VECTORS(FLOAT, 4),
	VECTORS(DOUBLE, 8),
	VECTORS(INT, 4),
	VECTORS(UNSIGNED_INT, 4),
	VECTORS(BOOL, 4),
	MATRICES(FLOAT, 2, 3, 4, 4),
	MATRICES(FLOAT, 3, 2, 4, 4),
	MATRICES(FLOAT, 4, 2, 3, 4),
	MATRICES(DOUBLE, 2, 3, 4, 8),
	MATRICES(DOUBLE, 3, 2, 4, 8),
	MATRICES(DOUBLE, 4, 2, 3, 8),
};

struct type_shape shape_of(GLenum type)
{
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		if (shapes[i].type == type)
			return shapes[i].shape;
	return shapes[0].shape;
}
