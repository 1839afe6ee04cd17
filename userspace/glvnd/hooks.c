// SPDX-License-Identifier: MIT
#include "glvnd/hooks.h"

#include <dlfcn.h>
#include <string.h>

#include "gl/dispatch.h"
#include "renderer/mesa.h"
#include "util/macros.h"

void hooks_pin_glvnd(const void *exports)
{
	Dl_info library;

	if (dladdr(exports, &library))
		dlopen(library.dli_fname,
		       RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static void *mesa_command(const void *hooks, const char *name)
{
	return dispatch_to_mesa(
		name, ((const struct hooks *)hooks)->mesa_proc_address(name));
}

void hooks_resolve(const struct hooks *hooks)
{
	for (size_t i = 0; i < ARRAY_SIZE(hooks->lists); i++)
		for (const struct hook *hook = hooks->lists[i];
		     hook && hook->name; hook++)
			*hook->original = hooks->mesa_proc_address(hook->name);
	mesa_resolve(mesa_command, hooks);
}

static bool is_needed(const struct hook *hook)
{
	return hook->ours && *hook->original &&
	       (!hook->kinds || dispatch_selects(hook->kinds));
}

void *hooks_proc_address(const struct hooks *hooks, const char *name)
{
	/* libglvnd asks for thousands of GL commands, and none is a hook. */
	if (name[0] == 'g' && name[1] == 'l' && name[2] != 'X')
		return dispatch_command(name, hooks->mesa_proc_address);

	for (size_t i = 0; i < ARRAY_SIZE(hooks->lists); i++)
		for (const struct hook *hook = hooks->lists[i];
		     hook && hook->name; hook++)
			if (!strcmp(hook->name, name) && is_needed(hook))
				return hook->ours;
	return hooks->mesa_proc_address(name);
}
