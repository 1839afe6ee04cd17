/* SPDX-License-Identifier: MIT */
/* What is remembered of a surface, beside its undefined texels. */
#ifndef GEMGL_CHECK_CONTENTS_SURFACES_H
#define GEMGL_CHECK_CONTENTS_SURFACES_H

#include "check/contents/cause.h"
#include "gl/observer.h"

struct surface_state {
	bool was_swapped;
	/* A draw that blended with undefined pixels, unless @command is NULL. */
	struct blend {
		const char *command;
		ledger_ref at;
		union cause cause;
	} blend;
};

/* NULL if it has none. */
struct surface_state *surface_state_find(const struct observed *surface);
/* Makes one if need be. NULL without memory, or if the surface has no record. */
struct surface_state *surface_state_get(const struct observed *surface);
void surface_state_forget(const struct observed *surface);
void surface_state_forget_all(void);

#endif
