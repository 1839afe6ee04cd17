// SPDX-License-Identifier: MIT
#include "gl/images/format.h"

#include <stdlib.h>
#include <string.h>

#include "format_sizes.h"
#include "util/macros.h"

#define HALF_FLOAT_OES 0x8d61
#define KNOWN_FORMATS 31

struct format {
	GLenum name;
	struct block block;
	bool legacy; /* It has luminance or intensity, which core cannot query. */
};

/* Sorted. The generator reads the sizes out of the names in gl.xml. */
static const struct format sized[] = { FORMAT_SIZES };

static const struct {
	GLenum name;
	uint8_t components;
	bool legacy;
} unsized[] = {
	{ 1, 1, true },
	{ 2, 2, true },
	{ 3, 3, false },
	{ GL_RED, 1, false },
	{ GL_RG, 2, false },
	{ GL_RGB, 3, false },
	{ GL_SRGB, 3, false },
	{ GL_ALPHA, 1, false },
	{ GL_STENCIL_INDEX, 1, false },
	{ GL_LUMINANCE, 1, true },
	{ GL_SLUMINANCE, 1, true },
	{ GL_INTENSITY, 1, true },
	{ GL_LUMINANCE_ALPHA, 2, true },
	{ GL_SLUMINANCE_ALPHA, 2, true },
	{ GL_LUMINANCE_ALPHA_SNORM, 2, true },
	{ GL_COMPRESSED_LUMINANCE_ALPHA, 2, true },
	{ GL_COMPRESSED_SLUMINANCE_ALPHA, 2, true },
};

static int compare(const void *name, const void *format)
{
	return (int)*(const GLenum *)name -
	       (int)((const struct format *)format)->name;
}

/* OpenGL ES takes the precision of an unsized format from the pixels' type. */
static unsigned int bits_by_type(GLenum type, unsigned int components)
{
	switch (type) {
	case GL_UNSIGNED_SHORT_5_6_5:
	case GL_UNSIGNED_SHORT_4_4_4_4:
	case GL_UNSIGNED_SHORT_5_5_5_1:
		return 16;
	case GL_FLOAT:
		return 32 * components;
	case GL_HALF_FLOAT:
	case HALF_FLOAT_OES:
		return 16 * components;
	default:
		return 8 * components;
	}
}

static struct format find(GLenum name, GLenum type)
{
	const struct format *found =
		name <= UINT16_MAX ? bsearch(&name, sized, ARRAY_SIZE(sized),
					     sizeof(*sized), compare) :
				     NULL;
	struct format format = { name, { bits_by_type(type, 4), 1, 1 }, false };

	if (found)
		return *found;
	if (name == GL_DEPTH_COMPONENT || name == GL_DEPTH_STENCIL)
		format.block.bits = type == GL_UNSIGNED_SHORT ? 16 : 32;
	for (size_t i = 0; i < ARRAY_SIZE(unsized); i++) {
		if (unsized[i].name != name)
			continue;
		format.block.bits = bits_by_type(type, unsized[i].components);
		format.legacy = unsized[i].legacy;
	}
	return format;
}

struct block format_estimate(const struct image_call *call, bool es)
{
	return find(call->internalformat, es ? call->type : GL_NONE).block;
}

struct block format_measure(const struct image_call *call, bool es)
{
	struct format format =
		find(call->internalformat, es ? call->type : GL_NONE);
	bool texture = call->form != IMAGE_RENDERBUFFER;
	unsigned int bits;

	/* Mesa picks the scheme for a format that only asks for compression. */
	if (texture && mesa_level_parameter(call, GL_TEXTURE_COMPRESSED))
		return find(mesa_level_parameter(call,
						 GL_TEXTURE_INTERNAL_FORMAT),
			    GL_NONE)
			.block;
	bits = mesa_texel_bits(call);
	if (format.legacy || !bits) {
		unsigned int more =
			!texture ? 0 :
				   mesa_level_parameter(
					   call, GL_TEXTURE_LUMINANCE_SIZE) +
					   mesa_level_parameter(
						   call,
						   GL_TEXTURE_INTENSITY_SIZE);

		if (!more)
			return format.block;
		bits += more;
	}
	return (struct block){ bits, 1, 1 };
}

/* If a call is_repeatable(), these alone decide which format Mesa picks. */
struct request {
	GLenum target, internalformat, format, type;
};

struct known_formats {
	struct {
		struct request request;
		struct block block;
	} slots[KNOWN_FORMATS];
};

/* A later level may take an earlier one's format, and a copy its source's. */
static bool is_repeatable(const struct image_call *call)
{
	return (call->form == IMAGE_LEVEL || call->form == IMAGE_IMMUTABLE) &&
	       call->internalformat && !call->level && !call->border &&
	       call->width && (call->dimensions < 2 || call->height) &&
	       (call->dimensions < 3 || call->depth);
}

static struct request request_of(const struct image_call *call)
{
	return (struct request){ call->target, call->internalformat,
				 call->format, call->type };
}

static size_t slot_of(const struct request *request)
{
	return (request->target + request->internalformat + request->format +
		request->type) %
	       KNOWN_FORMATS;
}

bool format_recall(const struct known_formats *known,
		   const struct image_call *call, struct block *block)
{
	struct request request = request_of(call);
	size_t slot = slot_of(&request);

	if (!known || !is_repeatable(call) ||
	    memcmp(&known->slots[slot].request, &request, sizeof(request)) != 0)
		return false;
	*block = known->slots[slot].block;
	return true;
}

void format_remember(struct known_formats **known,
		     const struct image_call *call, struct block block)
{
	struct request request = request_of(call);

	if (!is_repeatable(call) ||
	    (!*known && !(*known = calloc(1, sizeof(**known)))))
		return;
	(*known)->slots[slot_of(&request)].request = request;
	(*known)->slots[slot_of(&request)].block = block;
}
