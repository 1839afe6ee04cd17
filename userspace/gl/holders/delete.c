// SPDX-License-Identifier: MIT
#include "gl/holders/delete.h"

#include <stdlib.h>

#include "gl/buffers/bind.h"
#include "gl/buffers/map.h"
#include "gl/buffers/names.h"
#include "gl/core/error.h"
#include "gl/core/observe.h"
#include "gl/core/settings.h"
#include "gl/holders/feedback.h"
#include "gl/holders/indexed.h"
#include "gl/holders/vertex_array.h"
#include "renderer/identity.h"

/* Each step is skipped once only the name's reference is left. */
static void detach_from_context(struct context *ctx, struct buffer *buffer)
{
	bindings_detach(ctx, buffer);
	/* Only a buffer that Mesa knows can be held in the other ways. */
	if (!buffer->twin)
		return;
	if (buffer->refs > 1)
		indexed_detach(ctx, buffer);
	if (buffer->refs > 1)
		feedback_detach(ctx, buffer);
	if (buffer->refs > 1)
		vertex_array_detach(ctx, buffer);
}

static void delete_object(struct context *ctx, struct buffer *buffer)
{
	if (unlikely(buffer->map.pointer))
		map_end(ctx, buffer);
	buffer->deleted = true;
	detach_from_context(ctx, buffer);
	observe(ctx->group, OBSERVED_DELETED, buffer);
	buffer_unref(ctx->group, buffer);
}

COLD static void observe_stray_delete(struct context *ctx, GLuint name)
{
	static const enum kind mesa_kinds[] = { KIND_TEXTURE, KIND_RENDERBUFFER,
						KIND_FRAMEBUFFER };
	struct observed observed = observed_name(ctx->group, name);
	uint32_t live_as = 0;

	if (table_get(&ctx->scope.names[KIND_VERTEX_ARRAY], name))
		live_as |= BIT(KIND_VERTEX_ARRAY);
	for (size_t i = 0; i < ARRAY_SIZE(mesa_kinds); i++)
		if (mesa_has_object(mesa_kinds[i], name))
			live_as |= BIT(mesa_kinds[i]);
	observer->stray_delete(&observed, live_as);
}

void delete_buffers(struct context *ctx, GLsizei n, const GLuint *names)
{
	struct group *group = ctx->group;

	if (n < 0)
		error_report(ctx, GL_INVALID_VALUE, "n %d is negative", n);

	for (GLsizei i = 0; names && i < n; i++) {
		GLuint name = names[i];
		struct table_entry *entry = table_probe(&group->names, name);
		struct buffer *buffer = entry->value;

		if (unlikely(!entry->name)) {
			if (observer && name)
				observe_stray_delete(ctx, name);
			continue;
		}
		table_erase(&group->names, entry);
		if (unlikely(settings.reuse_names))
			names_reuse(group, name);
		if (buffer) {
			delete_object(ctx, buffer);
			continue;
		}
		if (unlikely(group->early_labels.count))
			free(table_remove(&group->early_labels, name));
		if (unlikely(observer))
			observe_name(group, OBSERVED_DELETED, name);
	}
}
