// SPDX-License-Identifier: MIT
#include "gl/holders/holders.h"

#include <stdarg.h>
#include <stdio.h>

#include "gl/holders/client_attrib.h"

struct walk {
	const struct context *ctx;
	holder_fn *report;
};

/* Reports each deleted buffer among @buffers once. */
PRINTF(6)
static void visit_in(const struct walk *walk, enum kind kind, GLuint name,
		     struct buffer *const *buffers, size_t count,
		     const char *format, ...)
{
	for (size_t i = 0; i < count; i++) {
		size_t first = 0;
		struct holder holder = { .ctx = walk->ctx,
					 .kind = kind,
					 .name = name };
		va_list args;

		if (!buffers[i] || !buffers[i]->deleted)
			continue;
		while (buffers[first] != buffers[i])
			first++;
		if (first < i)
			continue;
		va_start(args, format);
		vsnprintf(holder.text, sizeof(holder.text), format, args);
		va_end(args);
		walk->report(buffers[i], &holder);
	}
}

#define visit(walk, ...) visit_in(walk, KIND_COUNT, 0, __VA_ARGS__)

static void visit_vertex_array(const struct walk *walk,
			       const struct vertex_array *array, bool saved)
{
	struct buffer *buffers[SLOT_COUNT + 1];

	for (size_t slot = 0; slot < SLOT_COUNT; slot++)
		buffers[slot] = array->slots[slot];
	buffers[SLOT_COUNT] = array->element;
	if (saved)
		visit(walk, buffers, ARRAY_SIZE(buffers),
		      "the client attribute stack");
	else
		visit_in(walk, KIND_VERTEX_ARRAY, array->name, buffers,
			 ARRAY_SIZE(buffers), "vertex array %u", array->name);
}

static void visit_feedback(const struct walk *walk,
			   const struct feedback *feedback)
{
	visit_in(walk, KIND_FEEDBACK, feedback->name, feedback->buffers,
		 FEEDBACK_BINDINGS, "transform feedback %u", feedback->name);
}

static void visit_texture(const struct walk *walk,
			  const struct texture *texture)
{
	bool named = table_get(&walk->ctx->group->textures, texture->name) ==
		     texture;

	visit_in(walk, KIND_TEXTURE, named ? texture->name : 0,
		 &texture->buffer, 1, "texture %u", texture->name);
}

/* Textures that have lost their names, and so are in no table. */
static void visit_units(const struct walk *walk,
			const struct texture_units *units)
{
	for (GLuint unit = 0; unit < units->size.reach; unit++) {
		const struct texture *texture = units->textures[unit];

		if (texture && table_get(&walk->ctx->group->textures,
					 texture->name) != texture)
			visit_texture(walk, texture);
	}
}

void holders_in_containers(const struct context *ctx, holder_fn *report)
{
	const struct walk walk = { ctx, report };

	visit_vertex_array(&walk, &ctx->default_vertex_array, false);
	table_for_each(entry, &ctx->vertex_arrays)
		visit_vertex_array(&walk, entry->value, false);
	visit_feedback(&walk, &ctx->default_feedback);
	table_for_each(entry, &ctx->feedbacks)
		visit_feedback(&walk, entry->value);
}

static void visit_context(const struct walk *walk)
{
	const struct context *ctx = walk->ctx;

	for (enum target target = 0; target < TARGET_COUNT; target++) {
		visit(walk, &ctx->bound[target], 1, "a context's %s binding",
		      targets[target].name);
		if (target < ARRAY_SIZE(ctx->indexed))
			visit(walk, ctx->indexed[target].buffers,
			      ctx->indexed[target].size.reach,
			      "a context's indexed %s binding",
			      targets[target].name);
	}

	holders_in_containers(ctx, walk->report);
	visit_units(walk, &ctx->sampler_units);
	visit_units(walk, &ctx->image_units);

	for (const struct client_attribs *saved = ctx->client_attribs; saved;
	     saved = saved->below) {
		struct buffer *bound[] = { saved->array, saved->pack,
					   saved->unpack };

		visit(walk, bound, ARRAY_SIZE(bound),
		      "the client attribute stack");
		visit_vertex_array(walk, &saved->vertex_array, true);
	}
}

void holders_in_group(struct group *group, holder_fn *report)
{
	struct walk walk = { .report = report };
	const struct context *ctx;

	list_for_each_entry(ctx, &group->contexts, link) {
		walk.ctx = ctx;
		visit_context(&walk);
	}
	if (!walk.ctx)
		return;
	visit_texture(&walk, &group->default_texture);
	table_for_each(entry, &group->textures)
		visit_texture(&walk, entry->value);
}
