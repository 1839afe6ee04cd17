/* SPDX-License-Identifier: MIT */
/*
 * How the source of a program uses each name, which no query of GL tells. This is
 * no parser: it knows neither scopes nor which side of an #if counts, and so it
 * vouches for a name only if every use of it is plain.
 */
#ifndef GEMGL_RENDERER_STATE_GLSL_USES_H
#define GEMGL_RENDERER_STATE_GLSL_USES_H

#include "util/table.h"

struct glsl_uses {
	struct table names; /* From a name's hash to how it is used. */
	bool is_partial; /* Memory ran out, or a shader had no source. */
};

void glsl_uses_init(struct glsl_uses *uses);
void glsl_uses_fini(struct glsl_uses *uses);
void glsl_uses_add(struct glsl_uses *uses, const char *source);

/* In these, @name ends at the first character that no name has. */

/* Is it used, and never behind a branch, in a loop or as an operand of mix()? */
bool glsl_always_uses(const struct glsl_uses *uses, const char *name);
/* May it be given a value that does not depend on its old one? */
bool glsl_may_overwrite(const struct glsl_uses *uses, const char *name);
/* Is this sampler only ever read at ivec2(gl_FragCoord.xy)? */
bool glsl_reads_own_texel(const struct glsl_uses *uses, const char *name);

/* What the source may do with a variable. Neither, if it does not tell. */
struct glsl_flow {
	bool reads, writes;
	bool is_plain; /* Some use of it is not by an atomic function. */
};

struct glsl_flow glsl_flow_of(const struct glsl_uses *uses, const char *name);

#endif
