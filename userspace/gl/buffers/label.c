// SPDX-License-Identifier: MIT
#include "gl/buffers/label.h"

#include <stdlib.h>
#include <string.h>

#include "gl/buffers/names.h"
#include "gl/core/error.h"
#include "gl/core/observe.h"

/* Like Mesa, we take a name that is generated and not yet bound. */
static bool check_name(struct context *ctx, GLuint name, bool ext)
{
	return names_contains(ctx, name) ||
	       error_raise(ctx, ext ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
			   "%u is not a buffer", name);
}

/* Takes over @label, which may be NULL. */
static void replace(struct context *ctx, GLuint name, char *label)
{
	struct table *early_labels = &ctx->group->early_labels;
	struct buffer *buffer = names_find(ctx, name);

	if (!buffer) {
		free(table_remove(early_labels, name));
		if (label && !table_insert(early_labels, name, label)) {
			free(label);
			error_no_memory(ctx);
		}
		return;
	}
	free(buffer->label);
	buffer->label = label;
	if (buffer->store)
		device_label(&buffer->store->memory, label);
	observe(ctx->group, OBSERVED_LABELLED, buffer);
}

void label_set(struct context *ctx, GLuint name, GLsizei length,
	       const GLchar *text, bool ext)
{
	size_t size, limit = mesa_integer(GL_MAX_LABEL_LENGTH);
	char *label;

	if (!check_name(ctx, name, ext))
		return;
	if (!text) {
		replace(ctx, name, NULL);
		return;
	}
	if (ext && length < 0) {
		error_report(ctx, GL_INVALID_VALUE, "the length is negative");
		return;
	}
	size = length < 0 || (ext && !length) ? strlen(text) : (size_t)length;
	if (size >= limit) {
		error_report(ctx, GL_INVALID_VALUE,
			     "%zu bytes, and GL_MAX_LABEL_LENGTH is %zu", size,
			     limit);
		return;
	}
	label = strndup(text, size);
	if (label)
		replace(ctx, name, label);
	else
		error_no_memory(ctx);
}

void label_get(struct context *ctx, GLuint name, GLsizei room, GLsizei *length,
	       GLchar *text, bool ext)
{
	const struct buffer *buffer = names_find(ctx, name);
	const char *label = buffer ? buffer->label :
				     table_get(&ctx->group->early_labels, name);
	size_t size = label ? strlen(label) : 0;

	if (room < 0) {
		error_report(ctx, GL_INVALID_VALUE, "bufSize is negative");
		return;
	}
	if (!check_name(ctx, name, ext))
		return;
	if (text && room) {
		size = MIN(size, (size_t)room - 1);
		memcpy(text, label ? label : "", size);
		text[size] = '\0';
	}
	if (length)
		*length = (GLsizei)size;
}
