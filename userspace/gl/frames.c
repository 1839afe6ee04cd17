// SPDX-License-Identifier: MIT
#include "gl/frames.h"

#include <pthread.h>
#include <stdlib.h>

#include "gl/core/undefined.h"
#include "gl/describe/framebuffer.h"
#include "gl/describe/texture.h"
#include "gl/objects/bindings.h"
#include "gl/poison/attempt.h"
#include "gl/poison/framebuffers.h"
#include "gl/poison/outputs.h"

/* Measuring takes round trips to the X server, which a fast program would feel. */
#define SWAPS_ALWAYS_MEASURED 100
#define SWAPS_BETWEEN_MEASURES 16

struct history {
	uint64_t swaps;
	uint32_t width, height; /* When it was last measured. */
	struct surface_poison owed;
};

/* Of each surface that has been drawn to, by its handle. */
static struct table histories;
static struct lock histories_lock;

/* The surface that this thread draws to. */
static __thread uintptr_t drawn;
static __thread bool may_owe_poison;

bool frames_are_wanted(void)
{
	return (settings.describes || settings.poisons) && current_context;
}

static void lock_histories(void)
{
	lock_acquire(&histories_lock);
	if (!histories.entries)
		table_init(&histories);
}

static void unlock_histories(void)
{
	lock_release(&histories_lock);
}

__attribute__((constructor)) static void register_fork_handlers(void)
{
	pthread_atfork(lock_histories, unlock_histories, unlock_histories);
}

static bool is_new(uintptr_t surface)
{
	struct history *history = NULL;
	bool added;

	lock_histories();
	if (!table_get(&histories, surface))
		history = calloc(1, sizeof(*history));
	added = history && table_insert(&histories, surface, history);
	unlock_histories();
	if (!added)
		free(history);
	return added;
}

static void describe(const char *command, enum operation_type type,
		     GLbitfield buffers, uint32_t width, uint32_t height)
{
	struct context *ctx = settings.describes ?
				      description_begin(command, type, false) :
				      NULL;

	if (ctx)
		description_end(ctx,
				describe_surface(ctx, buffers, width, height));
}

/* Gives what the current surface was owed before. */
static struct surface_poison exchange_poison(struct surface_poison poison)
{
	struct surface_poison old = { 0 };
	struct history *history;

	lock_histories();
	history = table_get(&histories, drawn);
	if (history) {
		old = history->owed;
		history->owed = poison;
	}
	unlock_histories();
	may_owe_poison = poison.buffers;
	return old;
}

/*
 * A clear makes Mesa take a back buffer, of the size that the window has then. So
 * it waits until the program's own next command would do that.
 */
static void defer_poison(const char *command, GLbitfield buffers, bool is_new)
{
	if (settings.poisons)
		exchange_poison(poison_for_surface(command, buffers, is_new));
}

void frames_poison_now(const char *command, bool even_if_unbound)
{
	struct attempt attempt = { .command = command };
	struct context *ctx = current_context;

	if (!may_owe_poison || !settings.poisons || !ctx)
		return;
	/* Mesa cannot be asked, and later the fill could land on what is drawn now. */
	if (ctx->maybe_inside_begin) {
		exchange_poison((struct surface_poison){ 0 });
		return;
	}
	attempt_nothing(&attempt);
	if (even_if_unbound || surface_may_be_used(ctx))
		poison_surface(ctx,
			       exchange_poison((struct surface_poison){ 0 }));
	attempt_end(ctx, &attempt);
}

void frames_begin(const char *command, uintptr_t surface, bool has_back)
{
	GLbitfield buffers = (has_back ? GL_COLOR_BUFFER_BIT : 0) |
			     GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;

	drawn = surface;
	may_owe_poison = true;
	if (!surface || !is_new(surface))
		return;
	describe(command, OPERATION_ALLOCATE, buffers, 0, 0);
	defer_poison(command, buffers, true);
}

void frames_end(uintptr_t surface)
{
	if (!surface)
		return;
	lock_histories();
	free(table_remove(&histories, surface));
	unlock_histories();
}

bool frames_want_size(uintptr_t window)
{
	struct history *history;
	uint64_t swaps;

	lock_histories();
	history = table_get(&histories, window);
	swaps = history ? history->swaps++ : 0;
	unlock_histories();
	if (outputs_are_observed() || !settings.describes)
		return outputs_are_observed();
	return swaps < SWAPS_ALWAYS_MEASURED ||
	       !(swaps % SWAPS_BETWEEN_MEASURES);
}

/* A program draws a frame or so at the old size before it hears of a new one. */
static bool has_grown(uintptr_t window, uint32_t width, uint32_t height)
{
	struct history *history;
	bool grown = false;

	lock_histories();
	history = table_get(&histories, window);
	if (history) {
		grown = history->width &&
			(width > history->width || height > history->height);
		history->width = width;
		history->height = height;
	}
	unlock_histories();
	return grown;
}

void frames_present(const char *command, uintptr_t window, uint32_t width,
		    uint32_t height)
{
	frames_poison_now(command, true);
	output_frame(command, (GLsizei)width, (GLsizei)height);
	if (width && has_grown(window, width, height))
		width = height = 0;
	describe(command, OPERATION_PRESENT, GL_COLOR_BUFFER_BIT, width,
		 height);
}

void frames_discard(const char *command, unsigned int buffers)
{
	describe(command, OPERATION_SWAP, buffers, 0, 0);
	defer_poison(command, buffers, false);
}

void frames_fill_texture(const char *command)
{
	static const GLenum possible[] = { GL_TEXTURE_2D,
					   GL_TEXTURE_RECTANGLE };
	struct context *ctx =
		settings.describes ?
			description_begin(command, OPERATION_UPLOAD, false) :
			NULL;

	if (!ctx)
		return;
	/* The surface decides which of the two it is. */
	for (size_t i = 0; i < ARRAY_SIZE(possible); i++) {
		const struct object *texture =
			texture_bound(ctx, mesa_active_unit(), possible[i]);

		if (texture)
			describe_level(ctx, texture, ROUTE_DIRECT,
				       ACCESS_WRITE | ACCESS_UNSURE, 0);
	}
	description_end(ctx, true);
}
