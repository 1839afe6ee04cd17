// SPDX-License-Identifier: MIT
#include "gl/images/layout.h"

#include <string.h>

#include "util/macros.h"

/* Beyond every limit of Mesa's, and small enough for products to fit. */
#define LARGEST_SIDE 65536

static unsigned int face_count(GLenum target)
{
	return target == GL_TEXTURE_CUBE_MAP ? MAX_FACES : 1;
}

static size_t size_up_to(GLenum target, unsigned int levels)
{
	return offsetof(struct layout, levels) +
	       sizeof(struct level) * face_count(target) * levels;
}

size_t layout_size(GLenum target)
{
	return size_up_to(target, MAX_LEVELS);
}

void layout_init(struct layout *layout, GLenum target)
{
	memset(layout, 0, size_up_to(target, 0));
	layout->target = target;
}

void layout_copy(struct layout *to, const struct layout *from)
{
	memcpy(to, from, size_up_to(from->target, from->reach));
}

static struct level *level_at(struct layout *layout, unsigned int level,
			      unsigned int face)
{
	unsigned int faces = face_count(layout->target);

	for (; layout->reach <= level; layout->reach++)
		for (unsigned int i = 0; i < faces; i++)
			layout->levels[layout->reach * faces + i].width = 0;
	return &layout->levels[level * faces + face];
}

struct level layout_level(const struct layout *layout, unsigned int level,
			  unsigned int face)
{
	unsigned int at;

	if (!layout || level >= layout->reach ||
	    face >= face_count(layout->target))
		return (struct level){ 0 };
	at = level * face_count(layout->target) + face;
	return layout->levels[at].width ? layout->levels[at] :
					  (struct level){ 0 };
}

/* Where a level keeps its number of layers, or NULL if the target has none. */
static uint32_t *layers_of(struct level *level, GLenum target)
{
	switch (target) {
	case GL_TEXTURE_1D_ARRAY:
		return &level->height;
	case GL_TEXTURE_2D_ARRAY:
	case GL_TEXTURE_CUBE_MAP_ARRAY:
	case GL_TEXTURE_2D_MULTISAMPLE_ARRAY:
		return &level->depth;
	default:
		return NULL;
	}
}

void layout_view(struct layout *view, const struct layout *source,
		 const struct view_call *call)
{
	view->samples = source->samples;
	view->view_level = source->view_level + call->first_level;
	view->view_layer = source->view_layer + call->first_layer;
	for (GLuint i = 0;
	     i < call->levels && call->first_level + i < source->reach; i++) {
		struct level level =
			layout_level(source, call->first_level + i, 0);
		uint32_t *layers = layers_of(&level, source->target);
		uint32_t available = layers ? *layers :
					      face_count(source->target);

		if (layers)
			*layers = 1;
		layers = layers_of(&level, view->target);
		if (layers)
			*layers = MIN(call->layers,
				      available - call->first_layer);
		level.format = call->format;
		for (unsigned int face = 0; face < face_count(view->target);
		     face++)
			*level_at(view, i, face) = level;
	}
}

uint64_t level_bytes(const struct level *level)
{
	const struct block *block = &level->block;
	uint64_t across, down;

	if (!level->width)
		return 0;
	across = (level->width + block->width - 1) / block->width;
	down = (level->height + block->height - 1) / block->height;
	return (across * down * level->depth * block->bits + 7) / 8;
}

uint64_t layout_bytes(const struct layout *layout)
{
	uint64_t bytes = 0;

	for (unsigned int i = 0; i < layout->reach * face_count(layout->target);
	     i++)
		bytes += level_bytes(&layout->levels[i]);
	return bytes * MAX(layout->samples, 1);
}

struct shape layout_shape(const struct layout *layout)
{
	struct shape shape = { 0 };

	for (unsigned int i = 0; layout && i < layout->reach; i++) {
		struct level level = { 0 };

		for (unsigned int face = 0; !level.width && face < MAX_FACES;
		     face++)
			level = layout_level(layout, i, face);
		if (!level.width || shape.levels++)
			continue;
		shape.width = level.width;
		shape.height = level.height;
		shape.depth = level.depth;
		shape.format = level.format;
		shape.first_level = i;
		shape.samples = layout->samples;
		if (layout->target != GL_RENDERBUFFER)
			shape.target = layout->target;
	}
	return shape;
}

bool change_is_plausible(const struct image_call *call)
{
	return (unsigned int)call->width <= LARGEST_SIDE &&
	       (unsigned int)call->height <= LARGEST_SIDE &&
	       (unsigned int)call->depth <= LARGEST_SIDE &&
	       (unsigned int)call->level < MAX_LEVELS &&
	       (unsigned int)call->levels <= MAX_LEVELS &&
	       (unsigned int)call->samples <= 64 &&
	       (unsigned int)call->border <= 1 &&
	       call->width >= 2 * call->border;
}

static unsigned int halved_dimensions(GLenum target)
{
	unsigned int index = texture_target_index(whole_target(target));

	return index < TEXTURE_TARGET_COUNT ?
		       texture_targets[index].dimensions :
		       2;
}

struct level change_level(const struct change *change)
{
	const struct image_call *call = &change->call;
	int sizes[] = { call->width, call->dimensions > 1 ? call->height : 1,
			call->dimensions > 2 ? call->depth : 1 };

	/* Mesa does not keep the border. */
	for (unsigned int i = 0; call->border && i < ARRAY_SIZE(sizes) &&
				 i < halved_dimensions(call->target);
	     i++)
		sizes[i] = MAX(sizes[i] - 2 * call->border, 0);
	return (struct level){ sizes[0], sizes[1], sizes[2], change->block,
			       call->internalformat };
}

/* Returns whether there was anything left to halve. */
static bool halve(struct level *level, unsigned int dimensions)
{
	uint32_t *sizes[] = { &level->width, &level->height, &level->depth };
	bool smaller = false;

	for (unsigned int i = 0; i < MIN(dimensions, ARRAY_SIZE(sizes)); i++) {
		smaller |= *sizes[i] > 1;
		*sizes[i] = MAX(*sizes[i] / 2, 1);
	}
	return smaller;
}

struct level layout_next_level(const struct layout *layout, GLuint level)
{
	struct level next = layout_level(layout, level, 0);

	halve(&next, halved_dimensions(layout->target));
	return next;
}

static bool has_level(const struct layout *layout, GLuint index,
		      const struct level *size)
{
	for (unsigned int face = 0; face < face_count(layout->target); face++) {
		struct level level = layout_level(layout, index, face);

		if (level.width != size->width ||
		    level.height != size->height || level.depth != size->depth)
			return false;
	}
	return true;
}

bool layout_has_chain(const struct layout *layout, GLuint base, GLuint last,
		      uint32_t *count)
{
	struct level level = layout_level(layout, base, 0);
	bool complete;

	*count = 1;
	if (!level.width || last < base)
		return false;
	complete = has_level(layout, base, &level);
	while (base + *count <= last &&
	       halve(&level, halved_dimensions(layout->target)))
		complete &= has_level(layout, base + (*count)++, &level);
	return complete;
}

static void fill_chain(struct layout *layout, unsigned int face, GLint base,
		       GLint last)
{
	struct level level = *level_at(layout, base, face);

	if (last <= base || !level_bytes(&level))
		return;
	for (GLint i = base + 1;
	     i <= last && i < MAX_LEVELS &&
	     halve(&level, halved_dimensions(layout->target));
	     i++)
		*level_at(layout, i, face) = level;
}

void layout_apply(struct layout *layout, const struct change *change)
{
	const struct image_call *call = &change->call;
	unsigned int first = 0, end = face_count(layout->target);

	if (is_cube_face(call->target)) {
		first = call->target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
		end = first + 1;
	}
	if (call->form == IMAGE_IMMUTABLE ||
	    call->form == IMAGE_IMMUTABLE_MULTISAMPLE) {
		layout->reach = 0;
		layout->immutable = true;
	}
	for (unsigned int face = first; face < end; face++) {
		if (call->form != IMAGE_MIPMAPS && call->form != IMAGE_UPDATE) {
			*level_at(layout, call->level, face) =
				change_level(change);
			layout->samples = call->samples;
			fill_chain(layout, face, 0, call->levels - 1);
		}
		if (change->makes_mipmaps &&
		    (GLuint)change->base_level < MAX_LEVELS)
			fill_chain(layout, face, change->base_level,
				   change->last_level);
	}
}

static struct level measure_level(struct image_call *call, bool es)
{
	struct level level = { .width = mesa_level_parameter(
				       call, GL_TEXTURE_WIDTH) };

	if (!level.width)
		return level;
	level.height = mesa_level_parameter(call, GL_TEXTURE_HEIGHT);
	level.depth = mesa_level_parameter(call, GL_TEXTURE_DEPTH);
	call->internalformat =
		mesa_level_parameter(call, GL_TEXTURE_INTERNAL_FORMAT);
	level.format = call->internalformat;
	level.block = format_measure(call, es);
	return level;
}

void layout_measure(struct layout *layout, const struct image_call *texture,
		    bool es)
{
	struct image_call call = *texture;

	for (unsigned int face = 0; face < face_count(layout->target); face++) {
		call.target = layout->target == GL_TEXTURE_CUBE_MAP ?
				      GL_TEXTURE_CUBE_MAP_POSITIVE_X + face :
				      layout->target;
		for (call.level = 0; call.level < MAX_LEVELS; call.level++)
			*level_at(layout, call.level, face) =
				measure_level(&call, es);
	}
}
