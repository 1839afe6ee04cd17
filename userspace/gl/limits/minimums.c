// SPDX-License-Identifier: MIT
#include "gl/limits/minimums.h"

#include <stdlib.h>
#include <string.h>

#include "gl/core/settings.h"
#include "renderer/profile.h"

#define STEPS 3

/* From this version on. An extension has the value of the first. */
struct step {
	unsigned int version;
	GLint value;
};

#define LIMIT(name, ...)                            \
	{                                           \
		"GL_" #name, GL_##name, __VA_ARGS__ \
	}
#define IN_ALL(value) .gl = { { 0, value } }, .es = { { 0, value } }

static const struct minimum {
	const char *name;
	GLenum query;
	bool is_upper_bound; /* A larger value asks more of the program. */
	struct step gl[STEPS], es[STEPS];
} minimums[] = {
	LIMIT(UNIFORM_BUFFER_OFFSET_ALIGNMENT, true, IN_ALL(256)),
	LIMIT(SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, true, IN_ALL(256)),
	LIMIT(TEXTURE_BUFFER_OFFSET_ALIGNMENT, true, IN_ALL(256)),
	LIMIT(MIN_MAP_BUFFER_ALIGNMENT, IN_ALL(64)),
	LIMIT(MAX_UNIFORM_BLOCK_SIZE, IN_ALL(16384)),
	LIMIT(MAX_SHADER_STORAGE_BLOCK_SIZE,
	      .gl = { { 0, 1 << 24 }, { 45, 1 << 27 } },
	      .es = { { 0, 1 << 27 } }),
	LIMIT(MAX_TEXTURE_BUFFER_SIZE, IN_ALL(65536)),
	LIMIT(MAX_TEXTURE_SIZE,
	      .gl = { { 0, 64 }, { 30, 1024 }, { 41, 16384 } },
	      .es = { { 0, 64 }, { 30, 2048 } }),
	LIMIT(MAX_3D_TEXTURE_SIZE,
	      .gl = { { 0, 16 }, { 30, 256 }, { 41, 2048 } },
	      .es = { { 0, 256 } }),
	LIMIT(MAX_CUBE_MAP_TEXTURE_SIZE,
	      .gl = { { 0, 16 }, { 30, 1024 }, { 41, 16384 } },
	      .es = { { 0, 16 }, { 30, 2048 } }),
	LIMIT(MAX_RECTANGLE_TEXTURE_SIZE,
	      .gl = { { 0, 64 }, { 31, 1024 }, { 41, 16384 } }),
	LIMIT(MAX_ARRAY_TEXTURE_LAYERS,
	      .gl = { { 0, 64 }, { 30, 256 }, { 41, 2048 } },
	      .es = { { 0, 256 } }),
	/* Older versions promise a single pixel, so they get their textures' size. */
	LIMIT(MAX_RENDERBUFFER_SIZE,
	      .gl = { { 0, 64 }, { 30, 1024 }, { 41, 16384 } },
	      .es = { { 0, 64 }, { 30, 2048 } }),
};

bool limits_init(struct context *ctx)
{
	const char *version;

	if (!settings.portable_limits || ctx->limits)
		return true;
	ctx->limits = calloc(1, sizeof(*ctx->limits));
	if (!ctx->limits)
		return false;
	table_init(&ctx->limits->failed_links);
	version = strpbrk(mesa_string(GL_VERSION), "123456789");
	if (version && strlen(version) > 2)
		ctx->limits->version =
			10 * (version[0] - '0') + version[2] - '0';
	return true;
}

void limits_fini(struct context *ctx)
{
	if (ctx->limits)
		table_fini(&ctx->limits->failed_links);
	free(ctx->limits);
}

static const struct minimum *find(GLenum query)
{
	for (size_t i = 0; i < ARRAY_SIZE(minimums); i++)
		if (minimums[i].query == query)
			return &minimums[i];
	return NULL;
}

struct limit limit_of(const struct context *ctx, GLenum query)
{
	const struct minimum *minimum = ctx && ctx->limits ? find(query) : NULL;
	struct limit limit = { 0 };

	for (size_t i = 0; minimum && i < STEPS; i++) {
		struct step step = (ctx->es ? minimum->es : minimum->gl)[i];

		if (step.value && step.version <= ctx->limits->version)
			limit = (struct limit){ minimum->name, step.value };
	}
	return limit;
}

GLint64 limit_answer(const struct context *ctx, GLenum query, GLint64 answer)
{
	GLint64 value = limit_of(ctx, query).value;

	return find(query)->is_upper_bound ? MAX(answer, value) :
					     MIN(answer, value);
}
