// SPDX-License-Identifier: MIT
#include "cli/data/looks.h"

#include "cli/support/support.h"

static int by_size(const void *left, const void *right)
{
	const struct shape_share *a = left, *b = right;
	int order = COMPARE(b->usage.bytes, a->usage.bytes);

	order = order ?: COMPARE(b->usage.objects, a->usage.objects);
	return order ?: memcmp(&a->shape, &b->shape, sizeof(a->shape));
}

void looks_add_shape(struct looks *looks, const struct shape *shape,
		     struct usage usage)
{
	struct shape_share share = { *shape, usage };
	size_t at = 0;

	if (!shape_is_known(shape))
		return;
	while (at < looks->shape_count &&
	       !shape_equals(&looks->shapes[at].shape, shape))
		at++;
	if (at < looks->shape_count) {
		looks->shapes[at].usage.objects += usage.objects;
		looks->shapes[at].usage.bytes += usage.bytes;
	} else if (at < MAX_SHAPES) {
		looks->shapes[looks->shape_count++] = share;
	} else {
		looks->has_other_shapes = true;
		if (by_size(&share, &looks->shapes[at - 1]) < 0)
			looks->shapes[at - 1] = share;
	}
	ARRAY_SORT(looks->shapes, looks->shape_count, by_size);
}

void looks_add_frame(struct looks *looks, uint64_t frame)
{
	if (!frame)
		return;
	looks->first_frame = MIN(looks->first_frame ?: frame, frame);
	looks->last_frame = MAX(looks->last_frame, frame);
}

static bool is_alike(const struct likeness *a, const struct likeness *b)
{
	return shape_equals(&a->shape, &b->shape) &&
	       !memcmp(&a->thumbnail, &b->thumbnail, sizeof(a->thumbnail));
}

static void add_likeness(struct looks *looks, struct likeness *likeness)
{
	if (looks->likeness_count == ARRAY_SIZE(looks->likenesses))
		return;
	for (size_t i = 0; i < looks->likeness_count; i++)
		if (is_alike(looks->likenesses[i], likeness))
			return;
	likeness->refs++;
	looks->likenesses[looks->likeness_count++] = likeness;
}

void looks_add_thumbnail(struct looks *looks,
			 const struct ledger_thumbnail *record)
{
	struct likeness *likeness = xzalloc(sizeof(*likeness));

	likeness->shape = record->shape;
	likeness->thumbnail.width = record->width;
	likeness->thumbnail.height = record->height;
	memcpy(likeness->thumbnail.rgba, record->rgba,
	       sizeof(record->rgba[0]) * record->width * record->height);
	add_likeness(looks, likeness);
	if (!likeness->refs)
		free(likeness);
}

void looks_merge(struct looks *into, const struct looks *from)
{
	for (size_t i = 0; i < from->shape_count; i++)
		looks_add_shape(into, &from->shapes[i].shape,
				from->shapes[i].usage);
	into->has_other_shapes |= from->has_other_shapes;
	looks_add_frame(into, from->first_frame);
	looks_add_frame(into, from->last_frame);
	for (size_t i = 0; i < from->likeness_count; i++)
		add_likeness(into, from->likenesses[i]);
}

struct looks looks_copy(const struct looks *looks)
{
	for (size_t i = 0; i < looks->likeness_count; i++)
		looks->likenesses[i]->refs++;
	return *looks;
}

void looks_clear(struct looks *looks)
{
	for (size_t i = 0; i < looks->likeness_count; i++)
		if (!--looks->likenesses[i]->refs)
			free(looks->likenesses[i]);
	*looks = (struct looks){};
}
