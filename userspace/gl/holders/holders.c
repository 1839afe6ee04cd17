// SPDX-License-Identifier: MIT
#include "gl/holders/holders.h"

#include <stdarg.h>
#include <stdio.h>

#include "gl/holders/client_attrib.h"

struct walk {
	struct context *ctx;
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
	GLuint name = array->object.name;

	for (size_t slot = 0; slot < SLOT_COUNT; slot++)
		buffers[slot] = array->slots[slot];
	buffers[SLOT_COUNT] = array->element;
	if (saved)
		visit(walk, buffers, ARRAY_SIZE(buffers),
		      "the client attribute stack");
	else
		visit_in(walk, KIND_VERTEX_ARRAY, name, buffers,
			 ARRAY_SIZE(buffers), "vertex array %u", name);
}

static void visit_feedback(const struct walk *walk,
			   const struct feedback *feedback)
{
	GLuint name = feedback->object.name;

	visit_in(walk, KIND_FEEDBACK, name, feedback->buffers,
		 FEEDBACK_BINDINGS, "transform feedback %u", name);
}

static void visit_texture(const struct walk *walk, const struct object *texture)
{
	GLuint name = texture->name;

	visit_in(walk, KIND_TEXTURE, texture->deleted ? 0 : name,
		 &texture->buffer, 1, "texture %u", name);
}

void holders_in_containers(struct context *ctx, holder_fn *report)
{
	const struct walk walk = { ctx, report };

	visit_vertex_array(&walk, &ctx->default_vertex_array, false);
	table_for_each(entry, &ctx->scope.names[KIND_VERTEX_ARRAY])
		visit_vertex_array(&walk, entry->value, false);
	visit_feedback(&walk, &ctx->default_feedback);
	table_for_each(entry, &ctx->scope.names[KIND_FEEDBACK])
		visit_feedback(&walk, entry->value);
}

static void visit_context(const struct walk *walk)
{
	struct context *ctx = walk->ctx;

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

	for (const struct client_attribs *saved = ctx->client_attribs; saved;
	     saved = saved->below) {
		struct buffer *bound[] = { saved->array, saved->pack,
					   saved->unpack };

		visit(walk, bound, ARRAY_SIZE(bound),
		      "the client attribute stack");
		visit_vertex_array(walk, &saved->vertex_array, true);
	}
}

void holders_in_textures(struct context *ctx, holder_fn *report)
{
	const struct walk walk = { ctx, report };
	const struct object *object;

	list_for_each_entry(object, &ctx->group->scope.objects, link)
		if (object->buffer)
			visit_texture(&walk, object);
}

void holders_in_group(struct group *group, holder_fn *report)
{
	struct walk walk = { .report = report };
	struct context *ctx;

	list_for_each_entry(ctx, &group->contexts, link) {
		walk.ctx = ctx;
		visit_context(&walk);
	}
	if (walk.ctx)
		holders_in_textures(walk.ctx, report);
}
