/* SPDX-License-Identifier: MIT */
/*
 * Hands deleted names out again at once. Mesa 22.3 can be asked to, but then
 * leaves out five kinds. Vertex arrays, pipelines and feedback objects get names
 * of ours, which generated wrappers translate. A program may choose any name for
 * a display list or an ARB program, so there we need only offer an old one.
 */
#ifndef GEMGL_RENDERER_RENAMING_H
#define GEMGL_RENDERER_RENAMING_H

#include "renderer/mesa.h"
#include "util/kinds.h"

struct renaming;

/*
 * Whether GEMGL_NAMES or Mesa's own variable asks for reuse. For the first it
 * sets Mesa's, which is best done when the library is loaded.
 */
bool mesa_select_name_reuse(void);

/* One for each context. NULL without memory. */
struct renaming *renaming_create(void);
void renaming_destroy(struct renaming *renaming);
void renaming_make_current(struct renaming *renaming);

/* The rest is for the wrappers. @next is Mesa's command. */
GLuint renamed_in(enum kind kind, GLuint name);
GLuint renamed_labelled(GLenum identifier, GLuint name);
/* Whether the query's answer is a name that renamed_out() must translate. */
bool renamed_is_binding(GLenum pname);
GLuint renamed_out(GLenum pname, GLuint name);
void renamed_generate(enum kind kind, PFNGLGENBUFFERSPROC next, GLsizei n,
		      GLuint *names);
void renamed_delete(enum kind kind, PFNGLDELETEBUFFERSPROC next, GLsizei n,
		    const GLuint *names);

void reused_generate_programs(PFNGLGENBUFFERSPROC next, GLsizei n,
			      GLuint *names);
void reused_delete_programs(PFNGLDELETEBUFFERSPROC next, GLsizei n,
			    const GLuint *names);
GLuint reused_generate_lists(GLuint(GLAPIENTRY *next)(GLsizei), GLsizei range);
void reused_delete_lists(void(GLAPIENTRY *next)(GLuint, GLsizei), GLuint list,
			 GLsizei range);

#endif
