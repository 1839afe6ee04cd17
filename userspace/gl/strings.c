// SPDX-License-Identifier: MIT
#include "gl/strings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gl/core/error.h"
#include "offered_extensions.h"
#include "renderer/profile.h"

/* Made when first asked for; a program may keep the pointers. */
struct strings {
	char renderer[256];
	char *joined; /* NULL until it is asked for. */
	GLuint count;
	const char *extensions[];
};

/* Sorted. The others of Mesa's have commands that no rule covers. */
static const char *const offered[] = { OFFERED_EXTENSIONS };
/* Sorted too. Neither is defined for OpenGL ES. */
static const char *const added[] = { "GL_ATI_meminfo",
				     "GL_NVX_gpu_memory_info" };

static int compare(const void *name, const void *entry)
{
	return strcmp(name, *(const char *const *)entry);
}

/* Whether one of Mesa's extensions is passed on in its place in the list. */
static bool is_kept(const char *text, size_t length)
{
	char name[96];

	snprintf(name, sizeof(name), "%.*s", (int)length, text);
	return bsearch(name, offered, ARRAY_SIZE(offered), sizeof(*offered),
		       compare) &&
	       !bsearch(name, added, ARRAY_SIZE(added), sizeof(*added),
			compare);
}

static size_t added_count(const struct context *ctx)
{
	return ctx->es ? 0 : ARRAY_SIZE(added);
}

static struct strings *strings_of(struct context *ctx)
{
	struct strings *strings = ctx->strings;
	GLuint count;

	if (strings)
		return strings;
	error_mute(ctx);
	count = mesa_integer(GL_NUM_EXTENSIONS);
	error_unmute(ctx);
	strings = calloc(1, sizeof(*strings) + (count + ARRAY_SIZE(added)) *
						       sizeof(const char *));
	if (!strings) {
		error_no_memory(ctx);
		return NULL;
	}

	snprintf(strings->renderer, sizeof(strings->renderer), "gemgl %s on %s",
		 device_kind(), mesa_string(GL_RENDERER));
	for (GLuint i = 0; i < count; i++) {
		const char *name = mesa_extension(i);

		if (name && is_kept(name, strlen(name)))
			strings->extensions[strings->count++] = name;
	}
	for (size_t i = 0; i < added_count(ctx); i++)
		strings->extensions[strings->count++] = added[i];
	ctx->strings = strings;
	return strings;
}

/* Mesa puts this list oldest first, for programs that cut it short. */
static char *join_extensions(struct context *ctx, const char *list)
{
	size_t size = strlen(list) + 2;
	char *joined, *end;

	for (size_t i = 0; i < ARRAY_SIZE(added); i++)
		size += strlen(added[i]) + 1;
	joined = malloc(size);
	if (!joined) {
		error_no_memory(ctx);
		return NULL;
	}

	for (end = joined; *list; list += strspn(list, " ")) {
		size_t length = strcspn(list, " ");

		if (is_kept(list, length)) {
			end = mempcpy(end, list, length);
			*end++ = ' ';
		}
		list += length;
	}
	*end = '\0';
	for (size_t i = 0; i < added_count(ctx); i++)
		end = stpcpy(stpcpy(end, added[i]), " ");
	return joined;
}

const GLubyte *strings_get(struct context *ctx, GLenum name)
{
	const char *original = mesa_string(name);
	struct strings *strings = original ? strings_of(ctx) : NULL;

	if (!strings)
		return NULL;
	if (name == GL_RENDERER)
		return (const GLubyte *)strings->renderer;
	if (!strings->joined)
		strings->joined = join_extensions(ctx, original);
	return (const GLubyte *)strings->joined;
}

const GLubyte *strings_extension(struct context *ctx, GLuint index)
{
	const struct strings *strings = strings_of(ctx);

	if (!strings)
		return NULL;
	if (index < strings->count)
		return (const GLubyte *)strings->extensions[index];
	error_report(ctx, GL_INVALID_VALUE, "index %u", index);
	return NULL;
}

GLint strings_extension_count(struct context *ctx)
{
	const struct strings *strings = strings_of(ctx);

	return strings ? (GLint)strings->count : 0;
}

void strings_fini(struct context *ctx)
{
	if (ctx->strings)
		free(ctx->strings->joined);
	free(ctx->strings);
}
