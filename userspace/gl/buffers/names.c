// SPDX-License-Identifier: MIT
#include "gl/buffers/names.h"

#include <stdlib.h>

#include "gl/core/error.h"
#include "gl/core/observe.h"

/* Returns how many it gave. It skips those that the program has since bound. */
COLD static GLsizei generate_again(struct group *group, GLsizei n,
				   GLuint *names)
{
	GLsizei count = 0;
	GLuint name;

	while (count < n && (name = name_pool_take(&group->deleted_names))) {
		if (table_probe(&group->names, name)->name)
			continue;
		table_insert(&group->names, name, NULL);
		names[count++] = name;
	}
	return count;
}

/* Names rise until they wrap, so that a second delete of one does no harm. */
static inline GLuint generate_one(struct group *group)
{
	struct table_entry *entry;
	GLuint name = group->last_name;

	do {
		name++;
		entry = table_probe(&group->names, name);
	} while (unlikely(entry->name || !name));
	table_fill(&group->names, entry, name, NULL);
	group->last_name = name;
	return name;
}

void names_generate(struct context *ctx, GLsizei n, GLuint *names, bool create)
{
	struct group *group = ctx->group;
	GLsizei reused = 0;

	if (n < 0) {
		error_report(ctx, GL_INVALID_VALUE, "n %d is negative", n);
		return;
	}
	if (!names)
		return;
	if (!table_reserve(&group->names, n)) {
		error_no_memory(ctx);
		return;
	}
	if (unlikely(group->deleted_names.latest))
		reused = generate_again(group, n, names);
	for (GLsizei i = reused; i < n; i++)
		names[i] = generate_one(group);

	for (GLsizei i = 0; unlikely(observer) && i < n; i++)
		observe_name(group, OBSERVED_GENERATED, names[i]);
	for (GLsizei i = 0; create && i < n; i++)
		if (!names_bindable(ctx, names[i]))
			return;
}

void names_fini(struct group *group)
{
	table_for_each(entry, &group->names)
		buffer_unref(group, entry->value);
	table_fini(&group->names);
	name_pool_fini(&group->deleted_names);
	table_for_each(entry, &group->early_labels)
		free(entry->value);
	table_fini(&group->early_labels);
}

COLD void names_reuse(struct group *group, GLuint name)
{
	name_pool_put(&group->deleted_names, name);
}

COLD void names_check(struct context *ctx, GLuint name)
{
	if (observer && name && !names_contains(ctx, name))
		observe_name(ctx->group, OBSERVED_NAME_UNKNOWN, name);
}

struct buffer *names_existing(struct context *ctx, GLuint name, GLenum error)
{
	struct buffer *buffer = names_find(ctx, name);

	if (!buffer) {
		names_check(ctx, name);
		error_report(ctx, error, "%u is not a buffer object", name);
	}
	return buffer;
}

NOINLINE struct buffer *names_draft(struct context *ctx, GLuint name)
{
	if (table_reserve(&ctx->group->names, 1))
		return buffer_create(ctx, name);
	error_no_memory(ctx);
	return NULL;
}

static inline void publish_generated(struct group *group,
				     struct table_entry *entry,
				     struct buffer *buffer)
{
	entry->value = buffer;
	if (unlikely(group->early_labels.count))
		buffer->label =
			table_remove(&group->early_labels, buffer->name);
	observe(group, OBSERVED_CREATED, buffer);
	if (unlikely(buffer->label))
		observe(group, OBSERVED_LABELLED, buffer);
}

NOINLINE void names_publish(struct context *ctx, struct buffer *buffer)
{
	struct group *group = ctx->group;
	struct table_entry *entry = table_probe(&group->names, buffer->name);

	if (entry->name) {
		publish_generated(group, entry, buffer);
		return;
	}
	table_fill(&group->names, entry, buffer->name, buffer);
	group->last_name = MAX(group->last_name, buffer->name);
	observe(group, OBSERVED_CREATED_UNGENERATED, buffer);
}

struct buffer *names_bindable(struct context *ctx, GLuint name)
{
	struct table_entry *entry = table_probe(&ctx->group->names, name);
	struct buffer *buffer = entry->value;

	if (buffer)
		return buffer;
	if (likely(entry->name)) {
		buffer = buffer_create(ctx, name);
		if (buffer)
			publish_generated(ctx->group, entry, buffer);
		return buffer;
	}

	names_check(ctx, name);
	if (!name || (ctx->core && !ctx->no_error)) {
		if (observer && name)
			observe_name(ctx->group, OBSERVED_BIND_REFUSED, name);
		error_report(ctx, GL_INVALID_OPERATION,
			     "%u is not a name from glGenBuffers", name);
		return NULL;
	}
	buffer = names_draft(ctx, name);
	if (buffer)
		names_publish(ctx, buffer);
	return buffer;
}
