// SPDX-License-Identifier: MIT
#include "gl/core/debug.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gl/core/error.h"
#include "gl/core/observe.h"
#include "gl/core/settings.h"

/* Mesa's GL_MAX_DEBUG_LOGGED_MESSAGES, which programs still read from it. */
#define LOG_CAPACITY 10

struct message {
	struct message *next;
	GLenum source, type, severity;
	GLuint id;
	GLsizei length;
	char text[];
};

static void enqueue(struct message **queue, const struct message *header,
		    const char *text)
{
	struct message *message = malloc(sizeof(*message) + header->length + 1);

	if (!message)
		return;
	*message = *header;
	memcpy(message->text, text, header->length);
	message->text[header->length] = '\0';
	while (*queue)
		queue = &(*queue)->next;
	*queue = message;
}

static void dequeue(struct message **queue)
{
	struct message *message = *queue;

	*queue = message->next;
	free(message);
}

struct delivery {
	const struct debug_output *debug;
	const struct message *header;
	const char *text;
};

static void call_back(const void *data)
{
	const struct delivery *delivery = data;
	const struct message *header = delivery->header;

	delivery->debug->callback(header->source, header->type, header->id,
				  header->severity, header->length,
				  delivery->text, delivery->debug->user_param);
}

static void dispatch(struct context *ctx, const struct message *header,
		     const char *text)
{
	struct debug_output *debug = &ctx->debug;
	const struct delivery delivery = { debug, header, text };

	if (!debug->callback) {
		if (debug_logged_count(ctx) < LOG_CAPACITY)
			enqueue(&debug->log, header, text);
	} else if (ctx->command || debug->postponed) {
		/* A callback may well call GL, or exit(). */
		enqueue(&debug->deferred, header, text);
	} else if (observer && observer->call_back) {
		observer->call_back(call_back, &delivery);
	} else {
		call_back(&delivery);
	}
}

/* Whether Mesa would have sent this message, had the program set its switches. */
static bool passes(const struct debug_switches *switches, bool is_error)
{
	if (!switches->taken)
		return true;
	return switches->output &&
	       !(is_error && switches->filtered >> switches->group & 1);
}

static void GLAPIENTRY receive(GLenum source, GLenum type, GLuint id,
			       GLenum severity, GLsizei length,
			       const GLchar *text, const void *user_param)
{
	struct context *ctx = (struct context *)user_param;
	struct message header = { NULL, source, type, severity, id, length };
	bool is_error = mesa_message_is_error(source, type, severity);
	char rewritten[512];

	if (is_error)
		ctx->debug.error_id = id;
	if (ctx->debug.muted)
		return;

	if (ctx->debug.replacement) {
		text = ctx->debug.replacement;
		ctx->debug.replacement = NULL;
		header.length = (GLsizei)strlen(text);
	} else if (ctx->command &&
		   mesa_message_put_name(text, ctx->debug.refused_name,
					 rewritten, sizeof(rewritten))) {
		text = rewritten;
		header.length = (GLsizei)strlen(text);
	} else if (length < 0) {
		header.length = (GLsizei)strlen(text);
	}
	if (is_error) {
		ctx->debug.errors++;
		error_tell(ctx, text, __builtin_return_address(0));
	}
	if (passes(&ctx->debug.switches, is_error))
		dispatch(ctx, &header, text);
}

void debug_take_switches(struct context *ctx)
{
	ctx->debug.switches.output = mesa_debug_output_is_on();
	ctx->debug.switches.taken = true;
	mesa_switch_debug_output(true);
}

void debug_init(struct context *ctx)
{
	mesa_send_messages_to(receive, ctx);
	if (settings.tells_errors)
		debug_take_switches(ctx);
}

void debug_fini(struct context *ctx)
{
	while (ctx->debug.log)
		dequeue(&ctx->debug.log);
}

COLD void debug_deliver(struct context *ctx)
{
	struct message *queue = ctx->debug.deferred;

	ctx->debug.deferred = NULL;
	for (; queue; dequeue(&queue)) {
		struct message header = *queue;

		header.next = NULL;
		dispatch(ctx, &header, queue->text);
	}
}

void debug_set_callback(struct context *ctx, GLDEBUGPROC callback,
			const void *user_param)
{
	ctx->debug.callback = callback;
	ctx->debug.user_param = user_param;
}

void debug_get_pointer(struct context *ctx, GLenum pname, void **params)
{
	if (!params)
		return;
	*params = pname == GL_DEBUG_CALLBACK_FUNCTION ?
			  (void *)ctx->debug.callback :
			  (void *)ctx->debug.user_param;
}

GLuint debug_get_log(struct context *ctx, GLuint count, GLsizei room,
		     GLenum *sources, GLenum *types, GLuint *ids,
		     GLenum *severities, GLsizei *lengths, GLchar *log)
{
	GLuint n;

	if (log && room < 0)
		return error_raise(ctx, GL_INVALID_VALUE,
				   "bufSize %d is negative", room);

	for (n = 0; n < count && ctx->debug.log; n++) {
		const struct message *message = ctx->debug.log;
		GLsizei size = message->length + 1;

		if (log) {
			if (size > room)
				break;
			log = mempcpy(log, message->text, size);
			room -= size;
		}
		if (sources)
			sources[n] = message->source;
		if (types)
			types[n] = message->type;
		if (ids)
			ids[n] = message->id;
		if (severities)
			severities[n] = message->severity;
		if (lengths)
			lengths[n] = size;
		dequeue(&ctx->debug.log);
	}
	return n;
}

GLint debug_logged_count(const struct context *ctx)
{
	GLint count = 0;

	for (const struct message *m = ctx->debug.log; m; m = m->next)
		count++;
	return count;
}

GLint debug_next_length(const struct context *ctx)
{
	return ctx->debug.log ? ctx->debug.log->length + 1 : 0;
}
