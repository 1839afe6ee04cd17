// SPDX-License-Identifier: MIT
/* One run: its contexts, its steps and the check of the counts. */
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include "script.h"

#define STEP_SECONDS 60

static uint64_t (*live_handles)(void), (*live_bytes)(void);

static void open_context(struct model_context *model, unsigned int api,
			 struct context *share)
{
	here = model;
	*here = (struct model_context){ .context = context_create(api, share) };
	here->array = &here->arrays[0];
	here->feedback = &here->feedbacks[0];
	glBindVertexArray(0);
	if (!share)
		prepare_group();
	prepare_context();
	CHECK_ERROR(GL_NO_ERROR);
}

static void switch_context(void)
{
	here = &model_contexts[CHOOSE("context", below(CONTEXTS))];
	context_use(here->context);
}

/* Mesa keeps a pointer to a destroyed context in such a texture. */
static bool a_deleted_texture_is_bound(void)
{
	for (int i = 0; i < CONTEXTS; i++)
		if (model_contexts[i].texture &&
		    !glIsTexture(model_contexts[i].texture->name))
			return true;
	return false;
}

static void replace_context(void)
{
	static int replaced;
	struct model_context *other =
		&model_contexts[(here - model_contexts + 1) % CONTEXTS];

	/* They are slow to make, and the harness has room for only so many. */
	if (!one_in(10) || a_deleted_texture_is_bound() || replaced++ >= 200)
		return;
	NOTE("new context");
	context_destroy(here->context);
	open_context(here, other->context->flags, other->context);
}

static void finish_everywhere(void)
{
	for (int i = 0; i < CONTEXTS; i++) {
		if (!model_contexts[i].unfinished)
			continue;
		context_use(model_contexts[i].context);
		TRY(glFinish());
		model_contexts[i].unfinished = false;
	}
	context_use(here->context);
}

static const struct operation context_operations[] = {
	{ switch_context, 6, EVERY_API },
	{ replace_context, 1, EVERY_API },
	{ finish_everywhere, 25, EVERY_API },
	{ 0 },
};

static const struct operation *any_operation(unsigned int api)
{
	static const struct operation *const lists[] = {
		context_operations,   binding_operations,   store_operations,
		container_operations, rendering_operations,
	};
	const struct operation *chosen = NULL;
	unsigned int total = 0;

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (const struct operation *row = lists[i]; row->run; row++) {
			if (!(row->apis & api))
				continue;
			total += row->weight;
			if (below(total) < row->weight)
				chosen = row;
		}
	}
	CHECK(chosen);
	return chosen;
}

static void check_counts(void)
{
	uint64_t stores, bytes;

	model_count(&stores, &bytes);
	if (!live_handles)
		return;
	CHECK_GE(live_handles(), stores);
	for (int i = 0; i < CONTEXTS; i++)
		if (model_contexts[i].unfinished)
			return;
	CHECK_EQ(live_handles(), stores);
	CHECK_EQ(live_bytes(), bytes);
}

void script_run(uint64_t seed, unsigned int api, long steps, bool on_gemgl)
{
	random_state = seed * 0x9e3779b97f4a7c15u + api;
	for (int i = 0; i < CONTEXTS; i++)
		open_context(&model_contexts[i], api,
			     i ? model_contexts[0].context : NULL);
	CHECK_EQ(!!strstr((const char *)glGetString(GL_RENDERER), "gemgl"),
		 on_gemgl);
	if (on_gemgl) {
		void *library = dlopen("libgemgl.so.0", RTLD_NOW | RTLD_NOLOAD);

		CHECK(library);
		live_handles = dlsym(library, "gemgl_live_handles");
		live_bytes = dlsym(library, "gemgl_live_bytes");
		CHECK(live_handles && live_bytes);
	}
	glGenBuffers(NAMES, names);
	for (int i = 0; i < NAMES; i++)
		name_generated(names[i]);

	for (long step = 0; step < steps; step++) {
		alarm(STEP_SECONDS);
		set_step("step %ld", step);
		fprintf(trace, "%ld:", step);
		any_operation(api)->run();
		fputc('\n', trace);
		check_counts();
	}
	display_close();
	CHECK(!on_gemgl || !live_handles());
}
