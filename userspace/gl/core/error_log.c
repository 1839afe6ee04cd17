// SPDX-License-Identifier: MIT
#include "gl/core/error_log.h"

#include <ctype.h>
#include <string.h>

#include "gl/core/command.h"
#include "renderer/log.h"

/*
 * Until glGetError() is called, Mesa counts the repeats of an error and prints
 * it once. It cannot do that for ours, since we take each of its errors at once.
 */
static __thread struct {
	uint32_t hash; /* Of the last message. */
	uint32_t count;
} repeats;

/* Messages that differ only in numbers are alike. */
static uint32_t hash_message(const char *text)
{
	uint32_t hash = 0;

	for (; *text; text++)
		if (!isdigit((unsigned char)*text))
			hash = hash * 31 + (unsigned char)*text;
	return hash;
}

/* @prefix is that of errors. Mesa 22.3 has a shorter one for its counts. */
static bool is_repeat(const struct context *ctx, const char *prefix,
		      const char *message, FILE *out)
{
	const char *pending = error_name(ctx->error);
	uint32_t hash = hash_message(message);
	bool unread = ctx->error != GL_NO_ERROR;

	if (unread && hash == repeats.hash &&
	    !strncmp(message, pending, strlen(pending))) {
		repeats.count++;
		return true;
	}
	if (unread && repeats.count)
		fprintf(out, "%s%u similar %s errors\n",
			strstr(prefix, "User error") ? "Mesa: " : prefix,
			repeats.count, pending);
	repeats.hash = hash;
	repeats.count = 0;
	return false;
}

/* An error is a prefix, and then "GL_INVALID_VALUE in glCommand(cause)". */
static void edit(const char *line, FILE *out)
{
	const struct context *ctx = current_context;
	const char *error = strstr(line, "GL_"), *message = error;
	char prefix[64], rewritten[512];

	if (!ctx || !error ||
	    strncmp(error + strcspn(error, " "), " in ", strlen(" in ")) != 0) {
		fprintf(out, "%s\n", line);
		return;
	}
	if (ctx->debug.muted)
		return;
	if (ctx->debug.replacement)
		message = ctx->debug.replacement;
	else if (ctx->command &&
		 mesa_message_put_name(error, ctx->debug.refused_name,
				       rewritten, sizeof(rewritten)))
		message = rewritten;
	snprintf(prefix, sizeof(prefix), "%.*s", (int)(error - line), line);
	if (!is_repeat(ctx, prefix, message, out))
		fprintf(out, "%s%s\n", prefix, message);
}

void error_log_start(void)
{
	mesa_log_capture(edit);
}
