// SPDX-License-Identifier: MIT
#include "renderer/images/thumbnail.h"

#include <math.h>
#include <stdlib.h>

#include "renderer/errors.h"
#include "util/macros.h"

#define RENDERING_WAIT_NS 1000000000

struct source {
	GLuint name;
	GLint level;
	GLsizei width, height;
	GLsizei block_height; /* Mesa reads compressed rows only by blocks. */
	GLenum format, type; /* To read it as. */
	bool is_grey;
	bool is_stretched; /* Its values have no scale that a screen shares. */
};

struct colour {
	float rgba[4];
};

union component {
	GLfloat real;
	GLint integer;
	GLuint natural;
};

static GLint parameter(const struct source *source, GLenum pname)
{
	GLint value = 0;

	mesa.GetTextureLevelParameteriv(source->name, source->level, pname,
					&value);
	return value;
}

static void choose_format(struct source *source)
{
	GLenum type = parameter(source, GL_TEXTURE_RED_TYPE)		   ?:
			      parameter(source, GL_TEXTURE_ALPHA_TYPE)	   ?:
			      parameter(source, GL_TEXTURE_LUMINANCE_TYPE) ?:
			      parameter(source, GL_TEXTURE_INTENSITY_TYPE);

	source->format = GL_RGBA;
	source->type = GL_FLOAT;
	if (parameter(source, GL_TEXTURE_DEPTH_SIZE)) {
		source->format = GL_DEPTH_COMPONENT;
	} else if (parameter(source, GL_TEXTURE_STENCIL_SIZE)) {
		source->format = GL_STENCIL_INDEX;
		source->type = GL_UNSIGNED_INT;
	} else if (type == GL_INT || type == GL_UNSIGNED_INT) {
		source->format = GL_RGBA_INTEGER;
		source->type = type;
	}
	source->is_stretched = source->format != GL_RGBA;
	source->is_grey = !parameter(source, GL_TEXTURE_GREEN_SIZE);
}

static size_t components_of(const struct source *source)
{
	return source->format == GL_RGBA || source->format == GL_RGBA_INTEGER ?
		       4 :
		       1;
}

static float value_of(const struct source *source, union component component)
{
	if (source->type == GL_INT)
		return (float)component.integer;
	if (source->type == GL_UNSIGNED_INT)
		return (float)component.natural;
	return isfinite(component.real) ? component.real : 0;
}

/* Each of @count colours is the mean of its part of @row. */
static void shrink_row(const struct source *source, const union component *row,
		       struct colour *colours, size_t count)
{
	size_t components = components_of(source);

	for (size_t x = 0; x < count; x++) {
		size_t from = x * source->width / count;
		size_t to = (x + 1) * source->width / count;

		for (size_t i = 0; i < components; i++) {
			double sum = 0;

			for (size_t at = from; at < to; at++)
				sum += value_of(source,
						row[at * components + i]);
			colours[x].rgba[i] = (float)(sum / (double)(to - from));
		}
	}
}

/* One row of texels for each of the thumbnail's, whatever the texture's size. */
static bool read_colours(const struct source *source,
			 const struct thumbnail *thumbnail,
			 struct colour *colours)
{
	size_t row = source->width * components_of(source);
	size_t size = row * source->block_height * sizeof(union component);
	union component *strip = malloc(size);
	GLint strip_y = -1;
	bool done = strip;

	for (size_t i = 0; done && i < thumbnail->height; i++) {
		GLint y = (GLint)((2 * i + 1) * source->height /
				  (2 * (size_t)thumbnail->height));
		GLint within = y % source->block_height;

		if (strip_y != y - within) {
			strip_y = y - within;
			mesa.GetTextureSubImage(source->name, source->level, 0,
						strip_y, 0, source->width,
						MIN(source->block_height,
						    source->height - strip_y),
						1, source->format, source->type,
						(GLsizei)size, strip);
			done = !mesa_take_error();
		}
		if (done)
			shrink_row(source, strip + within * row,
				   colours + i * thumbnail->width,
				   thumbnail->width);
	}
	free(strip);
	return done;
}

/* From the lowest value to the highest. One value alone stays as it is. */
static void stretch(struct colour *colours, size_t count, size_t channels)
{
	float lowest = INFINITY, highest = -INFINITY;

	for (size_t at = 0; at < count; at++) {
		for (size_t i = 0; i < channels; i++) {
			lowest = MIN(lowest, colours[at].rgba[i]);
			highest = MAX(highest, colours[at].rgba[i]);
		}
	}
	for (size_t at = 0; highest > lowest && at < count; at++)
		for (size_t i = 0; i < channels; i++)
			colours[at].rgba[i] = (colours[at].rgba[i] - lowest) /
					      (highest - lowest);
}

static uint8_t to_byte(float value)
{
	return value > 0 ? (uint8_t)MIN(value * 256, UINT8_MAX) : 0;
}

static void develop(const struct source *source, struct colour *colours,
		    struct thumbnail *thumbnail)
{
	size_t count = (size_t)thumbnail->width * thumbnail->height;
	bool has_alpha = false, has_colour = false;

	if (source->is_stretched)
		stretch(colours, count, source->is_grey ? 1 : 3);
	for (size_t at = 0; at < count; at++) {
		uint8_t *pixel = thumbnail->rgba[at];

		for (size_t i = 0; i < 3; i++) {
			pixel[i] = to_byte(
				colours[at].rgba[source->is_grey ? 0 : i]);
			has_colour |= pixel[i];
		}
		pixel[3] = source->is_stretched ? UINT8_MAX :
						  to_byte(colours[at].rgba[3]);
		has_alpha |= pixel[3];
	}
	/* A program that has no use for alpha often leaves it at 0. */
	for (size_t at = 0; has_colour && !has_alpha && at < count; at++)
		thumbnail->rgba[at][3] = UINT8_MAX;
}

static uint32_t scaled(GLsizei side, GLsizei longest)
{
	return longest <= THUMBNAIL_SIDE ?
		       side :
		       MAX(side * THUMBNAIL_SIDE / longest, 1);
}

bool mesa_read_thumbnail(GLuint name, GLint level, GLsizei block_height,
			 struct thumbnail *thumbnail)
{
	struct source source = { .name = name,
				 .level = level,
				 .block_height = block_height };
	struct colour *colours;
	GLsizei longest;
	bool done;

	/* This keeps it from a delete in another thread, and never makes one. */
	mesa_take_error();
	mesa.BindTextureUnit(0, name);
	source.width = parameter(&source, GL_TEXTURE_WIDTH);
	source.height = parameter(&source, GL_TEXTURE_HEIGHT);
	if (mesa_take_error() || source.width <= 0 || source.height <= 0)
		return false;
	choose_format(&source);
	mesa_take_error();

	longest = MAX(source.width, source.height);
	thumbnail->width = scaled(source.width, longest);
	thumbnail->height = scaled(source.height, longest);
	colours = calloc((size_t)thumbnail->width * thumbnail->height,
			 sizeof(*colours));
	done = colours && read_colours(&source, thumbnail, colours);
	if (done)
		develop(&source, colours, thumbnail);
	free(colours);
	return done;
}

/* glFinish() would also show a front buffer, in a window that may be gone. */
void mesa_await_rendering(void)
{
	GLsync fence = mesa.FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);

	if (!fence)
		return;
	mesa.ClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT,
			    RENDERING_WAIT_NS);
	mesa.DeleteSync(fence);
}
