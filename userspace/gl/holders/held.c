// SPDX-License-Identifier: MIT
#include "gl/holders/held.h"

#include <stdio.h>

#include "gl/holders/holders.h"
#include "gl/objects/bindings.h"

static const char *const point_names[POINT_COUNT] = {
	[POINT_TEXTURE] = "texture unit",
	[POINT_IMAGE] = "image unit",
	[POINT_SAMPLER] = "texture unit",
	[POINT_RENDERBUFFER] = "GL_RENDERBUFFER binding",
	[POINT_DRAW_FRAMEBUFFER] = "GL_DRAW_FRAMEBUFFER binding",
	[POINT_READ_FRAMEBUFFER] = "GL_READ_FRAMEBUFFER binding",
	[POINT_PROGRAM] = "program in use",
	[POINT_VERTEX_PROGRAM] = "GL_VERTEX_PROGRAM_ARB binding",
	[POINT_FRAGMENT_PROGRAM] = "GL_FRAGMENT_PROGRAM_ARB binding",
};

static const void *identity_if_selected(const struct object *holder)
{
	return holder && holder->exists && is_selected(holder->kind) ?
		       holder->identity :
		       NULL;
}

static void tell(const struct object *object, const char *text,
		 const void *holder)
{
	struct observed observed = observed_object(object);

	if (object->deleted && is_selected(object->kind))
		observer->held(&observed, text, holder);
}

static void tell_bindings(const struct context *ctx)
{
	table_for_each(entry, &ctx->bindings) {
		const struct object *object = entry->value;
		enum point point = place_point(entry->name);
		char text[64];

		if (point == POINT_PROGRAM && object->deleted_in == ctx)
			continue;
		if (point <= POINT_SAMPLER)
			snprintf(text, sizeof(text), "a context's %s %u",
				 point_names[point], place_unit(entry->name));
		else
			snprintf(text, sizeof(text), "a context's %s",
				 point_names[point]);
		tell(object, text, NULL);
	}
}

static bool comes_earlier(const struct table *holds,
			  const struct table_entry *entry)
{
	for (const struct table_entry *other = holds->entries; other < entry;
	     other++)
		if (other->value == entry->value)
			return true;
	return false;
}

static void tell_attachments(const struct object_scope *scope, bool unselected)
{
	const struct object *holder;

	list_for_each_entry(holder, &scope->objects, link) {
		const void *identity = identity_if_selected(holder);
		char text[64];

		/*
		 * If the holder is deleted too, the mistake is whatever holds
		 * it. An observer that does not know it could not find that.
		 */
		if (!holder->holds.count ||
		    (!identity && (holder->deleted || !unselected)))
			continue;
		snprintf(text, sizeof(text), "%s %u", kinds[holder->kind].noun,
			 (GLuint)holder->name);
		table_for_each(entry, &holder->holds)
			if (!comes_earlier(&holder->holds, entry))
				tell(entry->value, text, identity);
	}
}

static const void *identity_of(const struct holder *holder)
{
	if (!holder->name)
		return NULL;
	return identity_if_selected(
		object_find(holder->ctx, holder->kind, holder->name));
}

static void tell_buffer(const struct buffer *buffer,
			const struct holder *holder)
{
	struct observed observed = observed_buffer(holder->ctx->group, buffer);

	observer->held(&observed, holder->text, identity_of(holder));
}

static void tell_buffer_if_holder_is_selected(const struct buffer *buffer,
					      const struct holder *holder)
{
	if (identity_of(holder))
		tell_buffer(buffer, holder);
}

void held_tell_group(struct group *group)
{
	const struct context *ctx;

	holders_in_group(group, tell_buffer);
	if (!gl_objects_are_followed())
		return;
	tell_attachments(&group->scope, true);
	list_for_each_entry(ctx, &group->contexts, link) {
		tell_attachments(&ctx->scope, true);
		tell_bindings(ctx);
	}
}

static void tell_buffer_if_holder_is_named(const struct buffer *buffer,
					   const struct holder *holder)
{
	if (holder->name)
		tell_buffer(buffer, holder);
}

/*
 * A holder of a kind that is not selected can only show as what it holds. Among
 * several contexts that would show for the last alone, so that the order in
 * which they end would decide the verdict.
 */
void held_tell_context(struct context *ctx, bool last)
{
	bool unselected = !ctx->group->was_shared;

	holders_in_containers(ctx, unselected ?
					   tell_buffer_if_holder_is_named :
					   tell_buffer_if_holder_is_selected);
	if (last)
		holders_in_textures(ctx, tell_buffer_if_holder_is_named);
	if (!gl_objects_are_followed())
		return;
	tell_attachments(&ctx->scope, unselected);
	if (last)
		tell_attachments(&ctx->group->scope, true);
}
