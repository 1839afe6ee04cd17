// SPDX-License-Identifier: MIT
#include "gl/poison/patterns.h"

#include <math.h>

#include "gl/images/format.h"
#include "renderer/state/data_types.h"
#include "util/macros.h"

#define HALF_FLOAT_OES 0x8d61
#define ETC1_RGB8 0x8d64
#define LUMINANCE_ALPHA_3DC 0x8837

/* A NaN shows as 0, so it is in a channel that is dark anyway. */
static const struct clear_values fills[FILLS] = {
	[FILL_MAGENTA] = { .normalized = { 1, 0, 1, 1 },
			   .floating = { 1, NAN, 1, 1 },
			   .integers = { INT32_MAX, INT32_MAX, INT32_MAX,
					 INT32_MAX },
			   .depth = 31 / 32.f,
			   .stencil = 0xa5 },
	[FILL_GREEN] = { .normalized = { .25f, 1, 0, .5f },
			 .floating = { .25f, 1, NAN, .5f },
			 .integers = { 1, 2, 3, 1 },
			 .depth = 1,
			 .stencil = 0x5a },
};

struct clear_values pattern_values(enum fill fill, bool is_new)
{
	struct clear_values values = fills[fill];

	/* New depth would have been 0, and old depth is mostly near 1. */
	if (fill == FILL_MAGENTA && !is_new)
		values.depth = 1 - values.depth;
	return values;
}

/* Writes a texel or a block from its lowest bit upwards. */
struct writer {
	struct texel texel;
	unsigned int at;
};

static void put(struct writer *writer, unsigned int bits, uint64_t value)
{
	for (; bits && writer->at < 8 * sizeof(writer->texel.bytes);
	     bits--, value >>= 1, writer->at++)
		writer->texel.bytes[writer->at / 8] |= (value & 1)
						       << writer->at % 8;
}

static uint64_t scaled(GLfloat value, unsigned int bits)
{
	/* To the nearest, without the maths library. */
	return ((uint64_t)(2.0 * value * (double)((1ull << bits) - 1)) + 1) / 2;
}

static void put_scaled(struct writer *writer, unsigned int bits, GLfloat value)
{
	put(writer, bits, scaled(value, bits));
}

static uint32_t float_bits(GLfloat value)
{
	uint32_t bits;

	memcpy(&bits, &value, sizeof(bits));
	return bits;
}

/* A float with five bits of exponent, for 0, NaN and the fills' powers of two. */
static uint32_t small_float(GLfloat value, unsigned int mantissa_bits)
{
	if (isnan(value))
		return (1u << (5 + mantissa_bits)) - 1;
	return value ? ((float_bits(value) >> 23) - 127 + 15) << mantissa_bits :
		       0;
}

/* The channels that a format has, in order. */
static const char *channels_of(GLenum format, bool *is_integer)
{
	static const struct {
		GLenum plain, integer;
		const char *channels;
	} formats[] = {
		{ GL_RED, GL_RED_INTEGER, "0" },
		{ GL_RG, GL_RG_INTEGER, "01" },
		{ GL_RGB, GL_RGB_INTEGER, "012" },
		{ GL_RGBA, GL_RGBA_INTEGER, "0123" },
		{ GL_BGRA, GL_BGRA_INTEGER, "2103" },
		{ GL_SRGB, GL_NONE, "012" },
		{ GL_SRGB_ALPHA, GL_NONE, "0123" },
		{ GL_ALPHA, GL_NONE, "3" },
		{ GL_LUMINANCE, GL_NONE, "0" },
		{ GL_LUMINANCE_ALPHA, GL_NONE, "03" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		*is_integer = format == formats[i].integer;
		if (*is_integer || format == formats[i].plain)
			return formats[i].channels;
	}
	return "";
}

/* False unless the type holds all the channels. */
static bool put_packed(struct writer *writer, GLenum type, const GLfloat *rgba)
{
	/* From the lowest bits: the channel, and how many it has. */
	static const struct {
		GLenum type;
		uint8_t fields[4][2];
	} types[] = {
		{ GL_UNSIGNED_SHORT_5_6_5, { { 2, 5 }, { 1, 6 }, { 0, 5 } } },
		{ GL_UNSIGNED_SHORT_4_4_4_4,
		  { { 3, 4 }, { 2, 4 }, { 1, 4 }, { 0, 4 } } },
		{ GL_UNSIGNED_SHORT_5_5_5_1,
		  { { 3, 1 }, { 2, 5 }, { 1, 5 }, { 0, 5 } } },
		{ GL_UNSIGNED_INT_2_10_10_10_REV,
		  { { 0, 10 }, { 1, 10 }, { 2, 10 }, { 3, 2 } } },
		{ GL_UNSIGNED_INT_5_9_9_9_REV,
		  { { 0, 9 }, { 1, 9 }, { 2, 9 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (types[i].type != type)
			continue;
		for (int field = 0; field < 4; field++)
			put_scaled(writer, types[i].fields[field][1],
				   rgba[types[i].fields[field][0]]);
		if (type == GL_UNSIGNED_INT_5_9_9_9_REV)
			put(writer, 5, 15);
		return true;
	}
	return false;
}

static void put_channel(struct writer *writer, GLenum type, GLfloat value)
{
	unsigned int bits = element_bits(type, 1);
	bool is_signed = type == GL_BYTE || type == GL_SHORT || type == GL_INT;

	if (type == GL_FLOAT)
		put(writer, 32, float_bits(value));
	else if (type == GL_HALF_FLOAT || type == HALF_FLOAT_OES)
		put(writer, 16, small_float(value, 10));
	else if (bits && bits <= 32)
		put(writer, bits, scaled(value, bits - is_signed));
}

static void put_color(struct writer *writer, const struct clear_values *values,
		      bool is_floating)
{
	GLenum type = writer->texel.type;
	const GLfloat *rgba = is_floating ? values->floating :
					    values->normalized;
	unsigned int bits = MIN(element_bits(type, 1), 32);
	bool is_integer;
	const char *channel = channels_of(writer->texel.format, &is_integer);

	if (put_packed(writer, type, values->normalized))
		return;
	for (; *channel && bits; channel++) {
		int index = *channel - '0';

		if (type == GL_UNSIGNED_INT_10F_11F_11F_REV)
			put(writer, 11 - index / 2,
			    small_float(rgba[index], 6 - index / 2));
		else if (is_integer)
			put(writer, bits,
			    MIN((uint64_t)values->integers[index],
				scaled(1, bits - 1)));
		else
			put_channel(writer, type, rgba[index]);
	}
}

struct texel pattern_texel(const struct clear_values *values, GLenum format,
			   GLenum type, bool is_floating)
{
	struct writer writer = { .texel = { format, type, .width = 1,
					    .height = 1 } };

	if (type == GL_UNSIGNED_INT_24_8) {
		put(&writer, 8, values->stencil);
		put_scaled(&writer, 24, values->depth);
	} else if (type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
		put_channel(&writer, GL_FLOAT, values->depth);
		put(&writer, 32, values->stencil);
	} else if (format == GL_DEPTH_COMPONENT) {
		put_channel(&writer, type, values->depth);
	} else if (format == GL_STENCIL_INDEX) {
		put(&writer, 8, values->stencil);
	} else {
		put_color(&writer, values, is_floating);
	}
	writer.texel.size = writer.at / 8;
	return writer.texel;
}

/*
 * In each of the schemes below, a block whose indices are all 0 shows its first
 * colour. A part is 64 bits, or the whole block.
 */
static void put_dxt(struct writer *writer, const GLfloat *rgba)
{
	put_packed(writer, GL_UNSIGNED_SHORT_5_6_5, rgba);
	put(writer, 48, 0);
}

static void put_etc(struct writer *writer, const GLfloat *rgba)
{
	for (int i = 0; i < 3; i++)
		put(writer, 8, scaled(rgba[i], 5) << 3);
	/* The differential mode, which is opaque in all the formats. */
	put(writer, 40, 2);
}

static void put_bptc(struct writer *writer, const GLfloat *rgba)
{
	put(writer, 8, 1 << 5); /* Mode 5. */
	for (int i = 0; i < 8; i++)
		put_scaled(writer, i < 6 ? 7 : 8, rgba[i / 2]);
}

/* @one is the end point that stands for 1.0. */
static void put_bptc_float(struct writer *writer, const GLfloat *rgba,
			   unsigned int one)
{
	put(writer, 5, 3); /* One region, and end points of ten bits. */
	for (int i = 0; i < 6; i++)
		put(writer, 10, (uint64_t)(rgba[i % 3] * (GLfloat)one));
}

static void put_astc(struct writer *writer, const GLfloat *rgba)
{
	put(writer, 64, 0xfffffffffffffdfc); /* A void extent. */
	for (int i = 0; i < 4; i++)
		put_scaled(writer, 16, rgba[i]);
}

static void put_fxt1(struct writer *writer, const GLfloat *rgba)
{
	put(writer, 96, 0);
	for (int i = 2; i >= 0; i--)
		put_scaled(writer, 5, rgba[i]);
}

enum scheme {
	DXT, /* After any alpha. */
	ETC, /* The same. */
	RED_GREEN, /* RGTC and EAC, with a part for each channel. */
	LUMINANCE_ALPHA, /* The same for LATC. */
	BPTC,
	BPTC_FLOAT, /* Signed, then unsigned. */
	ASTC,
	FXT1,
};

#define RANGE(first, last, scheme)                                  \
	{                                                           \
		GL_COMPRESSED_##first, GL_COMPRESSED_##last, scheme \
	}

static const struct {
	GLenum first, last;
	enum scheme scheme;
} schemes[] = {
	RANGE(RGB_S3TC_DXT1_EXT, RGBA_S3TC_DXT5_EXT, DXT),
	RANGE(SRGB_S3TC_DXT1_EXT, SRGB_ALPHA_S3TC_DXT5_EXT, DXT),
	RANGE(RGB8_ETC2, SRGB8_ALPHA8_ETC2_EAC, ETC),
	{ ETC1_RGB8, ETC1_RGB8, ETC },
	RANGE(RED_RGTC1, SIGNED_RG_RGTC2, RED_GREEN),
	RANGE(LUMINANCE_LATC1_EXT, SIGNED_LUMINANCE_ALPHA_LATC2_EXT,
	      LUMINANCE_ALPHA),
	RANGE(R11_EAC, SIGNED_RG11_EAC, RED_GREEN),
	{ LUMINANCE_ALPHA_3DC, LUMINANCE_ALPHA_3DC, LUMINANCE_ALPHA },
	RANGE(RGBA_BPTC_UNORM, SRGB_ALPHA_BPTC_UNORM, BPTC),
	RANGE(RGB_BPTC_SIGNED_FLOAT, RGB_BPTC_UNSIGNED_FLOAT, BPTC_FLOAT),
	RANGE(RGBA_ASTC_4x4_KHR, RGBA_ASTC_12x12_KHR, ASTC),
	RANGE(SRGB8_ALPHA8_ASTC_4x4_KHR, SRGB8_ALPHA8_ASTC_12x12_KHR, ASTC),
	RANGE(RGB_FXT1_3DFX, RGBA_FXT1_3DFX, FXT1),
};

/* @index counts from the first format of the scheme's row. */
static void put_block(struct writer *writer, enum scheme scheme,
		      unsigned int index, const GLfloat *rgba)
{
	int parts = writer->texel.size / 8;

	switch (scheme) {
	case DXT:
		/* DXT3, the third, has four bits of alpha for each texel. */
		put(writer, 64 * (parts - 1), index == 2 ? UINT64_MAX : 0xff);
		put_dxt(writer, rgba);
		break;
	case ETC:
		put(writer, 64 * (parts - 1), 0xff);
		put_etc(writer, rgba);
		break;
	case RED_GREEN:
	case LUMINANCE_ALPHA:
		/* Every second format is signed. */
		for (int i = 0; i < parts; i++)
			put(writer, 64,
			    scaled(rgba[scheme == RED_GREEN ? i : 3 * i],
				   8 - index % 2));
		break;
	case BPTC:
		put_bptc(writer, rgba);
		break;
	case BPTC_FLOAT:
		put_bptc_float(writer, rgba, index ? 495 : 248);
		break;
	case ASTC:
		put_astc(writer, rgba);
		break;
	case FXT1:
		put_fxt1(writer, rgba);
		break;
	}
}

struct texel pattern_block(const struct clear_values *values, GLenum format)
{
	struct block block = format_estimate(
		&(struct image_call){ .internalformat = format }, false);
	struct writer writer = { .texel = { .format = format,
					    .size = block.bits / 8,
					    .width = block.width,
					    .height = block.height } };

	for (size_t i = 0; i < ARRAY_SIZE(schemes); i++) {
		if (format < schemes[i].first || format > schemes[i].last)
			continue;
		put_block(&writer, schemes[i].scheme, format - schemes[i].first,
			  values->normalized);
		return writer.texel;
	}
	return (struct texel){ 0 };
}
