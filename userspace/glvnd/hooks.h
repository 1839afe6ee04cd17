/* SPDX-License-Identifier: MIT */
/* Putting our functions in the place of Mesa's. */
#ifndef GEMGL_GLVND_HOOKS_H
#define GEMGL_GLVND_HOOKS_H

#include <stdint.h>

struct hook {
	const char *name;
	void *ours; /* NULL if we only call Mesa's. */
	void **original; /* Where Mesa's is kept. */
	uint32_t kinds; /* Unless 0, one of these must be selected. */
};

struct hooks {
	void *(*mesa_proc_address)(const char *name);
	const struct hook *lists[8]; /* NULL, or ends with an empty hook. */
};

/*
 * Keeps the libglvnd library that @exports is in loaded for good. We and Mesa
 * stay, and neither can be set up again for a copy that is loaded later.
 */
void hooks_pin_glvnd(const void *exports);
/* Looks up Mesa's functions: the hooks' originals, and the GL commands. */
void hooks_resolve(const struct hooks *hooks);
/* The vendor's getProcAddress(). */
void *hooks_proc_address(const struct hooks *hooks, const char *name);

#endif
