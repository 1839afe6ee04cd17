// SPDX-License-Identifier: MIT
#include "gl/images/thumbnails.h"

#include <time.h>

#include "gl/core/command.h"
#include "gl/core/groups.h"
#include "gl/images/layout.h"
#include "gl/objects/object.h"
#include "renderer/camera.h"
#include "renderer/images/thumbnail.h"

/* Of CPU time, after which a camera begins no further texture. */
#define SHOOTING_SECONDS 2

struct shot {
	const struct object *texture; /* Not for the camera's thread. */
	GLuint name;
	GLint level;
	GLsizei block_height;
	struct thumbnail *thumbnail; /* NULL if it could not be read. */
};

struct shots {
	size_t count;
	struct shot items[];
};

bool thumbnails_are_wanted(void)
{
	return observer && observer->thumbnail && is_selected(KIND_TEXTURE);
}

/* A deleted texture has no name to be read by. */
static bool can_be_read(const struct object *object)
{
	return object->kind == KIND_TEXTURE && object->name &&
	       !object->deleted && object->shape.width &&
	       (object->shape.target == GL_TEXTURE_2D ||
		object->shape.target == GL_TEXTURE_RECTANGLE);
}

static struct shot shot_of(const struct object *texture)
{
	struct level level =
		layout_level(texture->details, texture->shape.first_level, 0);

	return (struct shot){ .texture = texture,
			      .name = texture->name,
			      .level = texture->shape.first_level,
			      .block_height = MAX(level.block.height, 1) };
}

static int largest_first(const void *left, const void *right)
{
	const struct shot *a = left, *b = right;
	uint64_t first = image_size(a->texture->image);
	uint64_t second = image_size(b->texture->image);

	if (first != second)
		return first > second ? -1 : 1;
	return a->name < b->name ? -1 : 1;
}

static struct shots *choose_shots(const struct group *group)
{
	const struct object *object;
	struct shots *shots;
	size_t count = 0;

	list_for_each_entry(object, &group->scope.objects, link)
		count += can_be_read(object);
	shots = calloc(1, sizeof(*shots) + count * sizeof(shots->items[0]));
	if (!shots)
		return NULL;
	count = 0;
	list_for_each_entry(object, &group->scope.objects, link)
		if (can_be_read(object))
			shots->items[count++] = shot_of(object);
	qsort(shots->items, count, sizeof(shots->items[0]), largest_first);
	for (size_t i = 0; i < count; i++) {
		struct observed texture =
			observed_object(shots->items[i].texture);

		if (observer->wants_thumbnail(&texture))
			shots->items[shots->count++] = shots->items[i];
	}
	return shots;
}

static bool has_time_left(void)
{
	struct timespec used = {};

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
	return used.tv_sec < SHOOTING_SECONDS;
}

static void shoot(void *data)
{
	struct shots *shots = data;

	for (size_t i = 0; i < shots->count && has_time_left(); i++) {
		struct shot *shot = &shots->items[i];
		struct thumbnail *thumbnail = malloc(sizeof(*thumbnail));

		if (thumbnail &&
		    mesa_read_thumbnail(shot->name, shot->level,
					shot->block_height, thumbnail))
			shot->thumbnail = thumbnail;
		else
			free(thumbnail);
	}
}

static void deliver(struct shots *shots)
{
	for (size_t i = 0; i < shots->count; i++) {
		struct shot *shot = &shots->items[i];
		struct observed texture = observed_object(shot->texture);

		if (shot->thumbnail)
			observer->thumbnail(&texture, shot->thumbnail);
		free(shot->thumbnail);
	}
}

/* Mesa gives a texture new storage without our lock, but starts under it. */
static bool is_changing(const struct group *group)
{
	const struct context *ctx;

	list_for_each_entry(ctx, &group->contexts, link)
		if (ctx->debug.postponed)
			return true;
	return false;
}

/* Any other context was flushed as it was released, or is another thread's. */
static void await_own_rendering(const struct group *group)
{
	struct context *ctx = current_context;

	if (!ctx || ctx->group != group || ctx->es1 || ctx->maybe_inside_begin)
		return;
	error_mute(ctx);
	mesa_await_rendering();
	error_unmute(ctx);
}

void thumbnails_take(struct context *ctx, struct camera *camera, void *handle)
{
	struct group *group = ctx->group;
	struct shots *shots;

	if (!group_lock_patiently(group))
		return;
	shots = is_changing(group) ? NULL : choose_shots(group);
	if (shots && shots->count) {
		await_own_rendering(group);
		if (camera_run(camera, handle, shoot, shots))
			deliver(shots);
		else
			shots = NULL;
	}
	lock_release(&group->lock);
	free(shots);
}
