// SPDX-License-Identifier: MIT
#include "gl/attach.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

#include "gl/core/command.h"
#include "gl/core/groups.h"
#include "gl/core/observe.h"
#include "gl/describe/description.h"
#include "gl/holders/held.h"
#include "util/complain.h"

static void report_held(void)
{
	groups_visit_at_exit(held_tell_group);
}

static const void *get_current_context(void)
{
	return current_context;
}

static const struct operation *last_operation(void)
{
	const struct context *ctx = current_context;

	return ctx && ctx->description ? &ctx->description->operation : NULL;
}

static void (*thumbnail_taker)(void);

void observer_set_thumbnail_taker(void (*take)(void))
{
	thumbnail_taker = take;
}

static void take_thumbnails(void)
{
	if (thumbnail_taker)
		thumbnail_taker();
}

static void load(void)
{
	static const struct observer_services services = { report_held,
							   get_current_context,
							   last_operation,
							   take_thumbnails };
	const char *path = secure_getenv("GEMGL_OBSERVER");
	__typeof__(gemgl_observer_attach) *attach;
	void *module;

	if (!path || !*path)
		return;
	module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	attach = module ? dlsym(module, "gemgl_observer_attach") : NULL;
	if (attach)
		observer = attach(&services);
	else
		complain("cannot load the checker: %s", dlerror());
	settings.describes = observer && observer->operation;
	settings.poisons |= observer && observer->choose_fill;
	settings.tells_errors = observer && observer->error;
}

void observer_load(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, load);
}

bool observer_wants_errors(void)
{
	observer_load();
	return settings.tells_errors;
}

void observe_error(const struct observed_error *error)
{
	observer->error(error);
}

void observe_egl_error_fetched(uint32_t code)
{
	observer->egl_error_fetched(code);
}

void observe_made_current(const struct context *ctx)
{
	if (observer && observer->made_current)
		observer->made_current(ctx, ctx && ctx->no_error);
}

void observe_context_ending(struct context *ctx, bool last)
{
	if (!observer)
		return;
	held_tell_context(ctx, last);
	if (gl_objects_are_followed())
		observer->scope_ending(ctx);
	if (last)
		observer->scope_ending(ctx->group);
}

COLD void observe_no_context(const char *command)
{
	observer_load();
	if (observer)
		observer->no_context(command);
}
