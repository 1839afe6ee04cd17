// SPDX-License-Identifier: MIT
#include "check/journal/footprint.h"

#include <GL/gl.h>

#include "check/draws/reach.h"
#include "check/record/findings.h"
#include "check/journal/picks.h"

#define MAX_ACCESSES 4096
/* So much is taken to be read of an array that has a binding range to itself. */
#define FIRST_ELEMENT 16
/* So much is certain of a range whose length GL does not tell, as of feedback. */
#define FIRST_WORD 4
/* A stride or an offset beyond these reaches no buffer. */
#define LARGEST_STRIDE (1 << 28)
#define LARGEST_OFFSET (1ll << 61)

static struct access accesses[MAX_ACCESSES + 1];
static size_t count;

/* The one past the end takes what there is no room for. */
static struct access *add(void)
{
	if (likely(count < MAX_ACCESSES))
		return &accesses[count++];
	findings_note(
		"only the first 4096 ranges of a multi-draw are checked for races");
	return &accesses[MAX_ACCESSES];
}

/* A map that is not persistent makes the command an error. */
static struct journal *journal_of(const struct buffer_access *buffer)
{
	if (!buffer->buffer.object ||
	    (buffer->map.length &&
	     !(buffer->map.access & GL_MAP_PERSISTENT_BIT)))
		return NULL;
	return journal_get(&buffer->buffer);
}

static struct access *add_bytes(struct journal *journal,
				const struct buffer_access *buffer,
				uint64_t start, uint64_t end)
{
	struct access *access = add();

	*access = (struct access){ .journal = journal,
				   .object = &buffer->buffer,
				   .route = buffer->route,
				   .flags = buffer->flags,
				   .region = { .start = start, .end = end },
				   .certain_end = end,
				   .buffer = buffer };
	return access;
}

/* Attributes that lie side by side in each vertex, taken as one. */
struct stream {
	struct journal *journal;
	const struct buffer_access *first;
	uint32_t width;
};

static bool continues(const struct stream *stream,
		      const struct buffer_access *next)
{
	const struct buffer_access *first = stream->first;

	return next->route == ROUTE_ATTRIBUTE &&
	       next->buffer.object == first->buffer.object &&
	       next->offset == first->offset + stream->width &&
	       next->format.stride == first->format.stride &&
	       next->format.divisor == first->format.divisor &&
	       next->flags == first->flags;
}

/* Unless they are @all read, only the first one is certain. */
static void add_elements(const struct stream *stream, struct span elements,
			 bool all)
{
	const struct buffer_access *first = stream->first;
	int64_t stride = MIN(first->format.stride, LARGEST_STRIDE);
	int64_t offset = MAX(MIN((int64_t)first->offset, LARGEST_OFFSET),
			     -LARGEST_OFFSET);
	int64_t start = offset + elements.first * stride;
	int64_t end = MIN(offset + elements.last * stride + stream->width,
			  (int64_t)first->buffer.size);
	struct access *access;

	if (start < 0 || start >= end)
		return;
	access = add_bytes(stream->journal, first, start, end);
	if (stream->width < stride)
		access->region.pattern = (struct pattern){ stride,
							   start % stride,
							   stream->width };
	if (first->flags & ACCESS_UNSURE)
		access->certain_end = start;
	else if (!all)
		access->certain_end = MIN(start + stream->width, end);
}

static void add_stream(const struct draw *draw, const struct stream *stream)
{
	bool by_index = draw->indices && !stream->first->format.divisor;

	for (size_t batch = 0; batch < draw->batch_count; batch++) {
		struct span elements =
			reach_elements(draw, stream->first, batch);
		const struct picks *picks;

		if (span_is_empty(elements))
			continue;
		picks = by_index ? picks_of(draw, batch,
					    stream->journal->streamed) :
				   NULL;
		if (!picks)
			add_elements(stream, elements, !by_index);
		for (size_t i = 0; picks && i < picks->count; i++)
			add_elements(stream, picks->runs[i], true);
	}
}

/* Returns how many of the @left buffer accesses it has dealt with. */
static size_t add_attributes(const struct draw *draw,
			     const struct buffer_access *first, size_t left)
{
	struct stream stream = { journal_of(first), first,
				 first->format.bytes };
	size_t taken = 1;

	while (taken < left && continues(&stream, &first[taken]))
		stream.width += first[taken++].format.bytes;
	if (draw && stream.journal)
		add_stream(draw, &stream);
	return taken;
}

static void narrow_to_shader(struct access *access)
{
	const struct buffer_access *buffer = access->buffer;
	struct region *region = &access->region;
	bool is_block = buffer->route != ROUTE_SAMPLER &&
			buffer->route != ROUTE_IMAGE_UNIT;
	bool may_go_on = buffer->route == ROUTE_STORAGE_BLOCK &&
			 buffer->has_array;

	access->flags = buffer->source_flags ?: buffer->flags;
	if (is_block && !may_go_on && buffer->required_size)
		region->end =
			MIN(region->end, region->start + buffer->required_size);
	if (is_block && !buffer->has_array)
		access->certain_end = region->end;
	else if (buffer->size < buffer->buffer.size)
		access->certain_end =
			MIN(region->end, region->start + FIRST_ELEMENT);
	else
		access->certain_end = region->start;
}

static void add_buffer(const struct operation *operation,
		       const struct buffer_access *buffer)
{
	const unsigned int shader_routes =
		BIT(ROUTE_UNIFORM_BLOCK) | BIT(ROUTE_STORAGE_BLOCK) |
		BIT(ROUTE_ATOMIC_COUNTERS) | BIT(ROUTE_SAMPLER) |
		BIT(ROUTE_IMAGE_UNIT);
	struct journal *journal = journal_of(buffer);
	size_t batches = buffer->route == ROUTE_INDICES && operation->draw ?
				 operation->draw->batch_count :
				 1;

	for (size_t batch = 0; journal && batch < batches; batch++) {
		struct reach reach = reach_of(operation, buffer, batch);
		struct access *access;

		if (!reach.size)
			continue;
		access = add_bytes(journal, buffer, reach.offset,
				   reach.offset + reach.size);
		if (BIT(buffer->route) & shader_routes)
			narrow_to_shader(access);
		else if (buffer->flags & ACCESS_UNSURE)
			access->certain_end =
				reach.offset + MIN(reach.size, FIRST_WORD);
	}
}

static void add_image(const struct image_access *image)
{
	const struct box *box = &image->box, *extent = &image->extent;
	uint64_t level = (uint64_t)image->level + image->view_level;
	bool layers_in_y = image->target == GL_TEXTURE_1D_ARRAY;
	int64_t layer = layers_in_y ? box->y : box->z;
	int64_t layers = layers_in_y ? box->height : box->depth;
	bool is_whole = box->x <= 0 && box->y <= 0 &&
			box->width >= extent->width &&
			box->height >= extent->height;
	unsigned int flags = image->source_flags ?: image->flags;
	struct journal *journal;

	/* Each context has a texture 0 of its own, and a surface is EGL's to order. */
	if (!image->flags || !image->image.name ||
	    image->image.kind == KIND_SURFACE || box->width <= 0 ||
	    box->height <= 0 || layer < 0 || layers <= 0)
		return;
	/* An image unit that allows both may be there for either. */
	if (image->route == ROUTE_IMAGE_UNIT && flags & ACCESS_UNSURE)
		return;
	journal = journal_get(&image->image);
	layer += image->view_layer;
	for (uint32_t i = 0; journal && i < MIN(image->level_count, 32); i++)
		*add() = (struct access){
			.journal = journal,
			.object = &image->image,
			.route = image->route,
			.flags = flags,
			.region = { .start = image_position(level + i, layer),
				    .end = image_position(level + i,
							  layer + layers),
				    .box = is_whole || i ? NULL : box },
			.certain_end =
				image_position(level + i, layer + layers),
		};
}

struct footprint footprint_of(const struct operation *operation)
{
	const struct buffer_access *buffers = operation->buffers;

	count = 0;
	picks_begin();
	for (size_t i = 0; i < operation->buffer_count;) {
		if (buffers[i].route == ROUTE_ATTRIBUTE)
			i += add_attributes(operation->draw, &buffers[i],
					    operation->buffer_count - i);
		else
			add_buffer(operation, &buffers[i++]);
	}
	if (!reach_is_empty(operation))
		for (size_t i = 0; i < operation->image_count; i++)
			add_image(&operation->images[i]);
	return (struct footprint){ accesses, count };
}
