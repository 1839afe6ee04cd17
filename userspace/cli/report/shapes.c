// SPDX-License-Identifier: MIT
#include "cli/report/shapes.h"

#include <inttypes.h>

#include "cli/data/kinds.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "shape_enums.h"

#define SHAPES_IN_WORDS 3

static const struct {
	unsigned int value;
	const char *name;
} enums[] = { SHAPE_ENUMS };

static const struct target {
	const char *name, *words;
	unsigned int dimensions;
	bool has_layers; /* In the dimension after those. */
} targets[] = {
	{ "GL_TEXTURE_1D", "1D", 1, false },
	{ "GL_TEXTURE_2D", "2D", 2, false },
	{ "GL_TEXTURE_3D", "3D", 3, false },
	{ "GL_TEXTURE_1D_ARRAY", "1D array", 1, true },
	{ "GL_TEXTURE_2D_ARRAY", "2D array", 2, true },
	{ "GL_TEXTURE_RECTANGLE", "rectangle", 2, false },
	{ "GL_TEXTURE_CUBE_MAP", "cube map", 2, false },
	{ "GL_TEXTURE_CUBE_MAP_ARRAY", "cube map array", 2, true },
	{ "GL_TEXTURE_2D_MULTISAMPLE", "2D multisample", 2, false },
	{ "GL_TEXTURE_2D_MULTISAMPLE_ARRAY", "2D multisample array", 2, true },
	{ "GL_TEXTURE_EXTERNAL_OES", "external", 2, false },
};

static const char *find_enum(unsigned int value)
{
	for (size_t i = 0; i < ARRAY_SIZE(enums); i++)
		if (enums[i].value == value)
			return enums[i].name;
	return NULL;
}

char *shapes_enum_name(unsigned int value)
{
	const char *name = find_enum(value);

	return name ? xstrdup(name) : xasprintf("0x%04x", value);
}

const char *shapes_flag_name(unsigned int bit)
{
	static const char *const names[] = {
		[0] = "GL_MAP_READ_BIT",	[1] = "GL_MAP_WRITE_BIT",
		[6] = "GL_MAP_PERSISTENT_BIT",	[7] = "GL_MAP_COHERENT_BIT",
		[8] = "GL_DYNAMIC_STORAGE_BIT", [9] = "GL_CLIENT_STORAGE_BIT",
	};

	return bit < ARRAY_SIZE(names) ? names[bit] : NULL;
}

static void write_enum(FILE *out, unsigned int value, bool with_prefix)
{
	char *name = shapes_enum_name(value);

	fputs(with_prefix || *name != 'G' ? name : name + strlen("GL_"), out);
	free(name);
}

static void write_buffer(FILE *out, const struct shape *shape)
{
	const char *before = " (";

	if (!shape->is_immutable) {
		write_enum(out, shape->usage, true);
		return;
	}
	fputs("immutable storage", out);
	for (unsigned int bit = 0; shape->storage_flags >> bit; bit++) {
		if (shape->storage_flags & BIT(bit) && shapes_flag_name(bit)) {
			fprintf(out, "%s%s", before, shapes_flag_name(bit));
			before = " | ";
		}
	}
	if (before[1] == '|')
		fputc(')', out);
}

static const struct target *target_of(const struct shape *shape)
{
	for (size_t i = 0; i < ARRAY_SIZE(targets); i++)
		if (!compare_text(targets[i].name, find_enum(shape->target)))
			return &targets[i];
	return NULL;
}

static void write_image(FILE *out, const struct shape *shape)
{
	const uint32_t sides[] = { shape->width, shape->height, shape->depth };
	const struct target *target = target_of(shape);
	unsigned int dimensions = target ? target->dimensions : 2;

	for (unsigned int i = 0; i < MIN(dimensions, ARRAY_SIZE(sides)); i++)
		fprintf(out, "%s%" PRIu32, i ? "x" : "", sides[i]);
	if (shape->format) {
		fputc(' ', out);
		write_enum(out, shape->format, false);
	}
	if (!target) {
		if (shape->samples)
			fprintf(out, " (%u samples)", shape->samples);
		return;
	}
	fprintf(out, " (%s", target->words);
	if (target->has_layers) {
		uint32_t layers = dimensions == 1 ? sides[1] : sides[2];

		fprintf(out, ", %" PRIu32 " layer%s", layers, plural(layers));
	}
	if (shape->samples)
		fprintf(out, ", %u samples)", shape->samples);
	else
		fprintf(out, ", %u level%s)", shape->levels,
			plural(shape->levels));
}

static void write_shape(FILE *out, const struct shape *shape)
{
	if (shape->width)
		write_image(out, shape);
	else
		write_buffer(out, shape);
}

char *shapes_describe(const struct shape *shape)
{
	struct text_buffer text;

	write_shape(buffer_open(&text), shape);
	return buffer_close(&text);
}

static void write_shapes(FILE *out, const struct finding *finding)
{
	const struct looks *looks = &finding->looks;
	size_t count = MIN(looks->shape_count, SHAPES_IN_WORDS);
	uint64_t described = 0;

	/* Other findings know the shape of one object for each stack. */
	if (!finding_is_leak(finding)) {
		if (finding->kind == FINDING_GROWTH || looks->shape_count > 1)
			fputs("such as ", out);
		write_shape(out, &looks->shapes[0].shape);
		return;
	}
	for (size_t i = 0; i < count; i++) {
		const struct shape_share *share = &looks->shapes[i];

		fputs(i ? ", " : "", out);
		if (share->usage.objects != finding->count)
			fprintf(out, "%" PRIu64 " of ", share->usage.objects);
		write_shape(out, &share->shape);
		described += share->usage.objects;
	}
	if (described < finding->count)
		fprintf(out, " and %" PRIu64 " more",
			finding->count - described);
}

char *shapes_describe_objects(const struct finding *finding)
{
	const struct looks *looks = &finding->looks;
	struct text_buffer text;
	FILE *out;

	if (!looks->shape_count && !looks->first_frame)
		return NULL;
	out = buffer_open(&text);
	if (looks->shape_count)
		write_shapes(out, finding);
	if (looks->first_frame)
		fprintf(out, "%smade in frame%s %" PRIu64,
			looks->shape_count ? ", " : "",
			looks->last_frame > looks->first_frame ? "s" : "",
			looks->first_frame);
	if (looks->last_frame > looks->first_frame)
		fprintf(out, " to %" PRIu64, looks->last_frame);
	return buffer_close(&text);
}
