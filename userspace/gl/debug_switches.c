// SPDX-License-Identifier: MIT
#include "gl/debug_switches.h"

#include "gl/core/command.h"
#include "util/interposer.h"
#include "util/kinds.h"

static struct {
	__typeof__(glEnable) *Enable, *Disable;
	__typeof__(glIsEnabled) *IsEnabled;
	__typeof__(glEndList) *EndList;
	__typeof__(glCallList) *CallList;
	__typeof__(glCallLists) *CallLists;
	PFNGLDEBUGMESSAGECONTROLPROC DebugMessageControl;
	PFNGLPUSHDEBUGGROUPPROC PushDebugGroup;
	PFNGLPOPDEBUGGROUPPROC PopDebugGroup;
} next;

/* GL_COMPILE and so on, or 0. */
static GLenum list_mode(const struct context *ctx)
{
	return ctx->es || ctx->core ? 0 : mesa_integer(GL_LIST_MODE);
}

COLD static void switch_output(void (*command)(GLenum), bool on)
{
	struct context *ctx = current_context;
	GLenum mode;

	command(GL_DEBUG_OUTPUT);
	if (!ctx || context_inside_begin(ctx, NULL))
		return;
	mode = list_mode(ctx);
	if (mode != GL_COMPILE)
		ctx->debug.switches.output = on;
	/* The list would record our command too, so that waits for its end. */
	if (mode)
		ctx->group->lists.switch_debug_output = true;
	else
		mesa_switch_debug_output(true);
}

static void GLAPIENTRY enable(GLenum capability)
{
	if (capability == GL_DEBUG_OUTPUT)
		switch_output(next.Enable, true);
	else
		next.Enable(capability);
}

static void GLAPIENTRY disable(GLenum capability)
{
	if (capability == GL_DEBUG_OUTPUT)
		switch_output(next.Disable, false);
	else
		next.Disable(capability);
}

static GLboolean GLAPIENTRY is_enabled(GLenum capability)
{
	return next.IsEnabled(capability) &&
	       (capability != GL_DEBUG_OUTPUT || !current_context ||
		current_context->debug.switches.output);
}

/* The context, if a list may switch its output and Mesa would now obey us. */
static struct context *exposed_to_lists(void)
{
	struct context *ctx = current_context;

	return ctx && unlikely(ctx->group->lists.switch_debug_output) &&
			       !ctx->maybe_inside_begin && !list_mode(ctx) ?
		       ctx :
		       NULL;
}

static void GLAPIENTRY end_list(void)
{
	next.EndList();
	if (exposed_to_lists())
		mesa_switch_debug_output(true);
}

/* Only Mesa knows what a list does, so it has the program's setting meanwhile. */
static struct context *lend(void)
{
	struct context *ctx = exposed_to_lists();

	if (ctx) {
		mesa_switch_debug_output(ctx->debug.switches.output);
		ctx->debug.switches.output = true;
	}
	return ctx;
}

static void take_back(struct context *ctx)
{
	if (ctx && exposed_to_lists())
		debug_take_switches(ctx);
}

static void GLAPIENTRY call_list(GLuint list)
{
	struct context *ctx = lend();

	next.CallList(list);
	take_back(ctx);
}

static void GLAPIENTRY call_lists(GLsizei n, GLenum type, const void *lists)
{
	struct context *ctx = lend();

	next.CallLists(n, type, lists);
	take_back(ctx);
}

static void set_filtered(struct debug_switches *switches, bool filtered)
{
	uint64_t bit = (uint64_t)1 << switches->group;

	switches->filtered = (switches->filtered & ~bit) | (filtered ? bit : 0);
}

static bool covers(GLenum given, GLenum value)
{
	return given == GL_DONT_CARE || given == value;
}

static bool lists_id(GLsizei count, const GLuint *ids, GLuint id)
{
	for (GLsizei i = 0; i < count; i++)
		if (ids[i] == id)
			return true;
	return false;
}

static void GLAPIENTRY control(GLenum source, GLenum type, GLenum severity,
			       GLsizei count, const GLuint *ids,
			       GLboolean enabled)
{
	struct context *ctx = current_context;
	unsigned int errors = ctx ? ctx->debug.errors : 0;

	next.DebugMessageControl(source, type, severity, count, ids, enabled);
	if (!ctx || ctx->debug.errors != errors ||
	    !covers(source, GL_DEBUG_SOURCE_API) ||
	    !covers(type, GL_DEBUG_TYPE_ERROR) ||
	    !covers(severity, GL_DEBUG_SEVERITY_HIGH) ||
	    (count && !lists_id(count, ids, ctx->debug.error_id)))
		return;
	set_filtered(&ctx->debug.switches, !enabled);
	mesa_unfilter_errors(ctx->debug.error_id);
}

/* A new group starts with the filters of the one round it. */
static void follow_group(void)
{
	struct context *ctx = current_context;
	struct debug_switches *switches;
	unsigned int outer;

	if (!ctx || context_inside_begin(ctx, NULL))
		return;
	switches = &ctx->debug.switches;
	outer = switches->group;
	switches->group = MIN(mesa_debug_group(), MAX_DEBUG_GROUPS - 1);
	if (switches->group > outer)
		set_filtered(switches, switches->filtered >> outer & 1);
}

static void GLAPIENTRY push_group(GLenum source, GLuint id, GLsizei length,
				  const GLchar *message)
{
	next.PushDebugGroup(source, id, length, message);
	follow_group();
}

static void GLAPIENTRY pop_group(void)
{
	next.PopDebugGroup();
	follow_group();
}

#define ROW(command, suffix, function)                                   \
	{                                                                \
		"gl" #command #suffix, function, (void **)&next.command, \
			KINDS_ALL                                        \
	}

/* In the order of their names. */
static const struct interposer commands[] = {
	ROW(CallList, , call_list),
	ROW(CallLists, , call_lists),
	ROW(DebugMessageControl, , control),
	ROW(DebugMessageControl, ARB, control),
	ROW(DebugMessageControl, KHR, control),
	ROW(Disable, , disable),
	ROW(Enable, , enable),
	ROW(EndList, , end_list),
	ROW(IsEnabled, , is_enabled),
	ROW(PopDebugGroup, , pop_group),
	ROW(PopDebugGroup, KHR, pop_group),
	ROW(PushDebugGroup, , push_group),
	ROW(PushDebugGroup, KHR, push_group),
};

void *debug_switches_interpose(const char *name, void *command)
{
	return interpose(commands, ARRAY_SIZE(commands), KINDS_ALL, name,
			 command);
}
